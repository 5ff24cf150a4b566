//! Variables that choose different elements of one value, as they can on Abrams's machine.
//!
//! A workspace file has each of them in full, and notes how it lay, so that they can share again.

use std::fmt;

use super::array::{Array, Element};

/// Where an array's elements are. The one at indices L is number `first` + the sum of step × L.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// Which stored vector they are in.
    pub storage: i64,
    pub first: i64,
    pub steps: Vec<i64>,
}

impl Layout {
    /// If `array` counts up or down by one: its layout in the vector of all the integers.
    pub fn of_interval(array: &Array) -> Option<Self> {
        let ([_], [Element::Integer(first), Element::Integer(second), ..]) = (&array.shape[..], &array.elements[..])
        else {
            return None;
        };
        let (first, step) = (i64::from(*first), i64::from(*second) - i64::from(*first));
        let is_at = |(at, element): (i64, &Element)| matches!(*element, Element::Integer(own) if i64::from(own) == first + at * step);
        (step.abs() == 1 && (0..).zip(&array.elements).all(is_at)).then(|| Self {
            storage: 0,
            first,
            steps: vec![step],
        })
    }

    /// The least and the greatest place of an element of `array`.
    fn span(&self, array: &Array) -> Option<(i64, i64)> {
        let (mut least, mut greatest) = (self.first, self.first);
        for (&length, &step) in array.shape.iter().zip(&self.steps) {
            let reach = step.checked_mul(length as i64 - 1)?;
            least = least.checked_add(reach.min(0))?;
            greatest = greatest.checked_add(reach.max(0))?;
        }
        (self.steps.len() == array.shape.len() && !array.elements.is_empty()).then_some((least, greatest))
    }

    /// The place of an element, by its index in row-major order.
    fn place(&self, shape: &[usize], mut index: usize) -> i64 {
        let mut place = self.first;
        for (length, step) in shape.iter().zip(&self.steps).rev() {
            place = place.wrapping_add(step.wrapping_mul((index % length) as i64));
            index /= length;
        }
        place
    }

    /// Reads what `Display` writes.
    pub fn parse(text: &str) -> Option<Self> {
        let words: Vec<_> = text.split_whitespace().collect();
        let ["storage", storage, "from", first, "by", steps @ ..] = &words[..] else { return None };
        let steps = steps.iter().map(|step| step.parse().ok()).collect::<Option<_>>()?;
        Some(Self { storage: storage.parse().ok()?, first: first.parse().ok()?, steps })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps: Vec<_> = self.steps.iter().map(i64::to_string).collect();
        write!(formatter, "storage {} from {} by {}", self.storage, self.first, steps.join(" "))
    }
}

/// The vector that `sharers` lie in, and the place of its first element. There is none if it
/// would save no room, or if they disagree, as they may once their file has been edited.
pub fn shared_vector(sharers: &[(&Array, &Layout)]) -> Option<(Array, i64)> {
    let spans: Vec<_> = sharers.iter().map(|(array, layout)| layout.span(array)).collect::<Option<_>>()?;
    let start = spans.iter().map(|span| span.0).min()?;
    let last = usize::try_from(spans.iter().map(|span| span.1).max()?.checked_sub(start)?).ok()?;
    let model = sharers[0].0;
    if last + 1 >= sharers.iter().map(|(array, _)| array.elements.len()).sum() {
        return None;
    }
    let mut elements = vec![None; last + 1];
    for (array, layout) in sharers {
        for (index, &element) in array.elements.iter().enumerate() {
            let known = &mut elements[(layout.place(&array.shape, index) - start) as usize];
            if *known.get_or_insert(element) != element || array.of_characters != model.of_characters {
                return None;
            }
        }
    }
    let elements = elements.into_iter().map(|element| element.unwrap_or(model.elements[0])).collect();
    Some((Array { shape: vec![last + 1], elements, of_characters: model.of_characters }, start))
}
