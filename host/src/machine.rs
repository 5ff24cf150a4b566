//! The list of machines.

use std::fmt;
use std::str::FromStr;

use crate::WorkspaceSize;

/// One of the historical machines.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Machine {
    /// Chan's design at Kansas State, 1975.
    #[default]
    Ksu,
}

macro_rules! built_in {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".rom"))
    };
}

impl Machine {
    /// Every machine.
    pub const ALL: &[Self] = &[Self::Ksu];

    /// What `--machine` calls it, which is also the name of its ROM's folder.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ksu => "ksu",
        }
    }

    pub(crate) fn built_in_image(self, size: WorkspaceSize) -> &'static [u8] {
        match (self, size.address_bytes()) {
            (Self::Ksu, 2) => built_in!("ksu-2"),
            (Self::Ksu, _) => built_in!("ksu-4"),
        }
    }
}

impl FromStr for Machine {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names = || Self::ALL.iter().map(|machine| machine.name()).collect::<Vec<_>>().join(", ");
        Self::ALL
            .iter()
            .copied()
            .find(|machine| machine.name() == name)
            .ok_or_else(|| format!("the machines are {}", names()))
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
