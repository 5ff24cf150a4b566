//! What a compiler works from.

use super::guards::Guards;
use super::profile::Profile;
use crate::step::StepEngine;

pub struct Context<'a> {
    pub profile: &'a mut Profile,
    pub engine: &'a StepEngine,
    pub guards: &'a Guards,
    pub hot_threshold: u32,
}
