//! The pager as its owner sees it.

mod crashes;
mod damage;
mod model;
mod readers;
mod usage;
