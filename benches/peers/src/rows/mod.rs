//! The rows of the table, one file for each kind of work.

pub const GROUPS: &[(&str, fn())] = &[];
