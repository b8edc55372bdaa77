//! What a new user meets: the examples, the help, the README and the manual.

mod examples;
mod help;
mod pages;
mod reports;
mod shell;
