//! The rows of the table, one file for each kind of work.

mod pow;

pub const GROUPS: &[(&str, fn())] = &[
    ("pow", pow::best),
    ("adx", pow::adx),
    ("portable", pow::portable),
    ("vartime", pow::vartime),
];
