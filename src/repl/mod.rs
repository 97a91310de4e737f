//! The command: its arguments, the prompt, lessons and handouts.

mod colour;
mod command_line;
mod commands;
mod editor;
mod handout;
mod input;
mod prompt;
mod spinner;
mod stepping;
mod terminal;
mod vocabulary;

pub use command_line::run_command_line;
