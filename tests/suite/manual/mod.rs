//! Tests of what a new user meets: the examples, the help, the README and the manual.
//!
//! `markdown` and `shell` are helpers, which read the pages and run their commands.

mod examples;
mod help;
mod markdown;
mod pages;
mod reports;
mod shell;
mod walk_throughs;
