//! The user's own code as a contestant: a Python function, a command, or a server.

pub mod answer;
pub mod case;
pub mod check;
pub mod command;
pub mod entry;
pub mod languages;
pub mod options;
pub mod process;
pub mod program;
pub mod request;
pub mod runner;
pub mod server;
pub mod template;
