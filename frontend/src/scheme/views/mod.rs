//! The textbook's views of a program.

mod build;
mod cps;
mod environments;
mod free_vars;
mod height;
mod let_to_lambda;
mod lexical_addresses;
mod primitives;
mod print;
mod resolve;
mod tail_form;
mod trace;
pub(super) mod written;

pub(super) use cps::cps;
pub(super) use environments::environments;
pub(super) use free_vars::free_vars;
pub(super) use height::height;
pub(super) use let_to_lambda::let_to_lambda;
pub(super) use lexical_addresses::lexical_addresses;
pub(super) use print::{Printer, Style};
pub(super) use tail_form::tail_form;
pub(super) use trace::trace;
