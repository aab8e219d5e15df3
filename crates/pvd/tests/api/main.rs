//! The promises of the library, tested through its facade against plain Equation 1.

mod changes;
mod cores;
mod engines;
mod fixtures;
mod live;
mod paper;
mod support;
mod ties;
mod top;
mod updates;
