//! The `pvd` binary, run as a user runs it.

mod advice;
mod cells;
mod columns;
mod completions;
mod failures;
mod files;
mod generate;
mod help;
mod models;
mod nearest;
mod parallel;
mod pipes;
mod plot;
mod published;
mod remote;
mod sandbox;
mod store;
mod track;
mod update;
