//! The user's own code as a contestant: a function, a command, or a server.
//!
//! `function`, `command` and `server` each find out how their kind of program is called, and give a
//! `Runner` for it. `program` holds what they found, and `entry` makes that a contestant.

pub mod answer;
pub mod calling;
pub mod case;
pub mod check;
pub mod command;
pub mod connection;
pub mod entry;
pub mod feed;
pub mod function;
pub mod harness;
pub mod languages;
pub mod options;
pub mod printed;
pub mod probe;
pub mod process;
pub mod profile;
pub mod program;
pub mod request;
pub mod runner;
pub mod server;
pub mod template;
pub mod trace;
pub mod trial;
