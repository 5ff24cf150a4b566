// The machine's registers, and its traps.

pub type int = signed 4

/// The engine cannot index its own registers, so x0 to x31 are in memory, at `file`.
pub register pc, file

pub table NAMES = [
    "zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1", "a0", "a1", "a2", "a3", "a4", "a5",
    "a6", "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6",
]

pub enum { SP = 2, A0 = 10, A1, A2, A7 = 17 }

/// What is raised: the numbers of Linux's signals.
pub enum { ILLEGAL = 4, BREAKPOINT, BAD_ADDRESS = 11 }

pub inline x(number) = int[file, number]

/// Only the low 32 bits are kept, and x0 stays zero.
pub inline set(number, value) {
    if number != 0 { int[file, number] = value }
}

pub inline unsigned(value) = value & 0xFFFF_FFFF
