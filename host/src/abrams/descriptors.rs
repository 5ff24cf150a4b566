//! Reads descriptor arrays, and the elements that they choose.

use std::ops::Range;

use crate::array::{Array, Element};
use crate::driver::Link;
use crate::ports;
use crate::symbols::{Reading, View};

const MOST_AXES: i64 = 32;

pub struct Descriptor {
    pub bytes: Range<i64>,
    pub references: i64,
    /// 0 for a J-vector, and for a descriptor that only gives a shape.
    pub values: i64,
    pub first: i64,
    pub kind: i64,
    pub extents: Vec<i64>,
    /// In bytes, unless it is a J-vector.
    pub steps: Vec<i64>,
}

/// Up to `most` of the descriptors at the top of M, free ones too, from the lowest.
pub fn all(view: View, most: usize) -> Reading<Vec<Descriptor>> {
    let (mut found, mut address, end) = (Vec::new(), view.register("stack")?, view.register("stack_base")?);
    while address < end && found.len() < most {
        let Ok(descriptor) = Descriptor::at(view, address) else { break };
        address = descriptor.bytes.end;
        found.push(descriptor);
    }
    Ok(found)
}

pub fn scalar(link: &Link, kind: i64, value: i64) -> Reading<Array> {
    let bytes = &value.to_be_bytes()[8 - ports::element_bytes(link.view(), kind)? as usize..];
    Ok(Array { shape: Vec::new(), elements: ports::elements(link, kind, bytes)?, of_characters: bytes.len() == 1 })
}

impl Descriptor {
    pub fn at(view: View, address: i64) -> Reading<Self> {
        let field = |name: &str| view.field(address, &format!("Descriptor.{name}"));
        let (rank, room) = (field("rank")?, field("room")?);
        if rank > room || room > MOST_AXES {
            return Err(format!("there is no descriptor at {address:#X}"));
        }
        let (axes, size) = (address + view.constant("Descriptor.axes")?, view.constant("Axis")?);
        let each_axis = |name| (0..rank).map(|axis| view.field(axes + axis * size, name)).collect::<Reading<_>>();
        Ok(Self {
            bytes: address..axes + room * size,
            references: field("references")?,
            values: field("values")?,
            first: field("first")?,
            kind: field("kind")?,
            extents: each_axis("Axis.extent")?,
            steps: each_axis("Axis.step")?,
        })
    }

    pub fn array(&self, link: &Link, most: usize) -> Reading<Array> {
        let size = ports::element_bytes(link.view(), self.kind)?;
        let shape = self.extents.iter().map(|&extent| extent.max(0) as usize).collect();
        let mut array = Array { shape, elements: Vec::new(), of_characters: size == 1 };
        let count = array.count().min(most);
        // A J-vector can be longer than any memory.
        if count > link.engine.memory().bytes().len() {
            return Err("the array is larger than the workspace".into());
        }
        let places = (0..count as i64).map(|index| self.place(index));
        array.elements = if self.values == 0 {
            places.map(|place| Element::Integer(place as i32)).collect()
        } else {
            let (view, mut bytes) = (link.view(), Vec::new());
            for place in places {
                bytes.extend(view.bytes(place, place.wrapping_add(size))?);
            }
            ports::elements(link, self.kind, &bytes)?
        };
        Ok(array)
    }

    /// The storage mapping function, for an index in row-major order.
    fn place(&self, mut index: i64) -> i64 {
        let mut place = self.first;
        for (extent, step) in self.extents.iter().zip(&self.steps).rev() {
            place = place.wrapping_add(index % extent * step);
            index /= extent;
        }
        place
    }
}
