//! A pvd server as a [`Source`](source::Source) of objects and tiles.
//!
//! The engines run on the client, and ask a [`Remote`] only when they leave what they know. It speaks
//! plain HTTP; to reach a server behind TLS, point it at a local proxy that adds it.
//!
//! ```
//! use std::sync::Arc;
//!
//! use pvd::{BuildOptions, Index, Object, ObjectSet, OpenOptions, QueryOptions, Space, Store};
//! use pvd_client::{Remote, RemoteOptions};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("dates.pvd");
//! # let set = ObjectSet::from_objects(Space::Line, [Object::interval("a", 0.0, 8.0)?])?;
//! # Store::create(&path, set, &BuildOptions::default())?;
//! # let options = pvd_server::ServeOptions::default().listen("127.0.0.1:0".parse()?);
//! # let server = pvd_server::Server::start(Store::open(&path, &OpenOptions::default())?, options)?;
//! # let url = server.url();
//! let remote = Remote::connect(&url, &RemoteOptions::default())?;
//! let mut query = Index::from_source(Arc::new(remote)).query(&QueryOptions::default())?;
//! assert_eq!(query.advance(Space::Line.point(&[3.0])?)?.id(), "a");
//! assert_eq!(query.advance(Space::Line.point(&[3.1])?)?.id(), "a");
//! assert_eq!(query.costs().requests, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod ledger;
mod link;
mod options;
mod remote;
mod resolver;
mod schedule;
#[doc(hidden)]
pub mod wire;

pub use error::Error;
pub use options::RemoteOptions;
pub use pvd_model as model;
pub use pvd_source as source;
pub use remote::Remote;
