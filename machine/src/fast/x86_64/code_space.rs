//! The memory that host code lies in, and the one call into it.
#![allow(unsafe_code)]

use region::{Allocation, Protection};

use super::assembler::{Assembler, RAX, Site};
use super::frame::{self, Frame};

/// An exit's stub loads its number, and jumps to the epilogue.
const STUB_BYTES: u32 = 10;
const EPILOGUE: u32 = 256;
const FIRST_STUB: u32 = 512;
pub const MAX_EXITS: u32 = 250_000;
/// The stubs lie apart from the traces, which keeps those dense.
pub const FIRST_TRACE: u32 = (FIRST_STUB + MAX_EXITS * STUB_BYTES).next_multiple_of(64);

pub fn stub_of(exit: u32) -> u32 {
    FIRST_STUB + exit * STUB_BYTES
}

/// It stays writable, since a change of protection for each trace would cost more than compiling it.
pub struct CodeSpace(Allocation);

// SAFETY: the allocation is plain memory that only this value refers to, and is changed only through `&mut`.
unsafe impl Send for CodeSpace {}
unsafe impl Sync for CodeSpace {}

impl CodeSpace {
    /// `None` if the host will not run generated code.
    pub fn new(bytes: usize) -> Option<Self> {
        let mut space = Self(region::alloc(bytes, Protection::READ_WRITE_EXECUTE).ok()?);
        let (mut prologue, mut epilogue) = (Assembler::at(0), Assembler::at(EPILOGUE));
        frame::prologue(&mut prologue);
        frame::epilogue(&mut epilogue);
        space.place(&prologue);
        space.place(&epilogue);
        Some(space)
    }

    fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the allocation is this long, zeroed, writable, and ours alone.
        unsafe { std::slice::from_raw_parts_mut(self.0.as_mut_ptr(), self.0.len()) }
    }

    pub fn place(&mut self, code: &Assembler) {
        self.bytes()[code.origin as usize..][..code.bytes.len()].copy_from_slice(&code.bytes);
    }

    pub fn place_stubs(&mut self, exits: std::ops::Range<u32>) {
        let mut code = Assembler::at(stub_of(exits.start));
        for exit in exits {
            code.load_number(RAX, exit.into());
            code.jump(None, EPILOGUE);
        }
        self.place(&code);
    }

    pub fn aim(&mut self, site: Site, target: u32) {
        self.bytes()[site.0 as usize..][..4].copy_from_slice(&site.distance_to(target));
    }

    /// Runs the code at `start`, and gives the number of the exit that it took.
    pub fn run(&self, start: u32, frame: &mut Frame) -> u32 {
        let base = self.0.as_ptr::<u8>();
        frame.start = base.wrapping_add(start as usize);
        // SAFETY: the prologue is at the base. The traces check each address against the size of memory, which
        // bounds its page number too, and against the length of the constant store; code is flushed
        // when that size changes. Any `Select` lies within the file. They look at the tables or the shadow only once
        // a breakpoint or a watch has made them, and keep within the frame's windows.
        unsafe { std::mem::transmute::<*const u8, extern "sysv64" fn(*mut Frame) -> u32>(base)(frame) }
    }
}
