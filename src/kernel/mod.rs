//! The Jupyter kernel, and scripts as notebooks.

mod display;
mod execution;
mod install;
mod message;
mod notebook;
mod requests;
mod server;

pub(crate) use install::install;
pub(crate) use notebook::notebook;
pub(crate) use server::serve;
