//! The address map of Chan's figure 4, as demand paging with least-recently-used replacement.
//!
//! It only keeps account. The bytes stay at their virtual addresses, so no result depends on it.

use std::num::NonZeroUsize;

use aplm_microcode::word::Size;
use lru::LruCache;

/// How much real memory there is under the address space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paging {
    /// How many pages it holds.
    pub frames: NonZeroUsize,
    /// The size of a page.
    pub page_bytes: NonZeroUsize,
}

/// A page that is in real memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resident {
    /// The frame that has it.
    pub frame: usize,
    /// How often it has been referred to since it was brought in.
    pub references: u64,
    /// Whether any of those wrote to it.
    pub is_changed: bool,
}

/// Which page is in each frame.
#[derive(Clone)]
pub struct AddressMap {
    /// Its dimensions.
    pub paging: Paging,
    /// How many references have found their page in no frame.
    pub faults: u64,
    residents: LruCache<usize, Resident>,
}

impl AddressMap {
    pub(crate) fn new(paging: Paging) -> Self {
        Self { paging, faults: 0, residents: LruCache::unbounded() }
    }

    /// The pages that are in frames, by number, from the most recently used.
    pub fn residents(&self) -> impl ExactSizeIterator<Item = (usize, Resident)> {
        self.residents.iter().map(|(&page, &resident)| (page, resident))
    }

    /// A cell that lies across a boundary refers to both pages.
    pub(crate) fn refer(&mut self, address: usize, size: Size, is_write: bool) {
        for page in address / self.paging.page_bytes..=(address + size.bytes() - 1) / self.paging.page_bytes {
            if let Some(resident) = self.residents.get_mut(&page) {
                resident.references += 1;
                resident.is_changed |= is_write;
            } else {
                self.bring_in(page, is_write);
            }
        }
    }

    fn bring_in(&mut self, page: usize, is_changed: bool) {
        let in_use = self.residents.len();
        let evicted = if in_use == self.paging.frames.get() { self.residents.pop_lru() } else { None };
        let frame = evicted.map_or(in_use, |(_, resident)| resident.frame);
        self.residents.put(page, Resident { frame, references: 1, is_changed });
        self.faults += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn map(frames: usize) -> AddressMap {
        AddressMap::new(Paging { frames: frames.try_into().unwrap(), page_bytes: 16.try_into().unwrap() })
    }

    fn faults(frames: usize, pages: &[usize]) -> u64 {
        let mut map = map(frames);
        pages.iter().for_each(|page| map.refer(16 * page, Size::Byte, false));
        map.faults
    }

    #[test]
    fn the_page_that_goes_is_the_least_recently_used() {
        // Belady's string, on which first-in, first-out makes 9 and then 10.
        let pages = [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5];
        assert_eq!([1, 3, 4, 5].map(|frames| faults(frames, &pages)), [12, 10, 8, 5]);
    }

    #[test]
    fn a_cell_on_a_boundary_needs_both_pages() {
        let mut map = map(2);
        map.refer(0, Size::Byte, false);
        map.refer(30, Size::Word, true);
        let written = |frame| Resident { frame, references: 1, is_changed: true };
        assert_eq!(map.residents().collect::<Vec<_>>(), [(2, written(0)), (1, written(1))]);
    }
}
