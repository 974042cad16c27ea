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
pub(crate) mod subject;
mod tail_form;
mod trace;
pub(crate) mod written;

pub(crate) use cps::cps;
pub(crate) use environments::environments;
pub(crate) use free_vars::free_vars;
pub(crate) use height::height;
pub(crate) use let_to_lambda::let_to_lambda;
pub(crate) use lexical_addresses::lexical_addresses;
pub(crate) use print::{Printer, Style};
pub(crate) use tail_form::tail_form;
pub(crate) use trace::trace;
