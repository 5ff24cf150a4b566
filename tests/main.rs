//! The end-to-end tests. They are one program, so that it is linked once.

mod abrams;
mod abrams_thesis;
mod agreement;
mod bad_input;
mod command_line;
mod common;
mod compare;
mod counts;
mod crms;
mod debugger;
mod docs;
mod engines;
mod growth;
mod importing;
mod keeping;
mod ksu_paper;
mod layout;
mod numbers;
mod own_microcode;
mod paging;
mod promises;
mod regression;
mod terminal;
mod test_command;
mod unix;
mod workspaces;
