use std::fs;

use pvd_store::{Error, create};

use super::*;

#[test]
fn a_failed_build_keeps_the_earlier_store_and_leaves_no_litter() {
    let (folder, data) = (tempfile::tempdir().unwrap(), Data::uniform(Space::Plane, 20));
    let (path, contents) = (folder.path().join("a.pvd"), data.contents());
    create(&path, &contents, 4096).unwrap();
    let earlier = fs::read(&path).unwrap();
    let failure = |contents, size| create(&path, &contents, size).unwrap_err().to_string();
    let twins = [disc("a", 0.0, 0.0), disc("a", 1.0, 0.0), disc("b", 1.0, 0.0)];
    assert!(failure(contents, 1000).contains("page size"));
    assert!(failure(data.holding(&twins[..2]), 512).contains("the id \"a\""));
    assert!(failure(data.holding(&twins[1..]), 512).contains("handle"));
    assert!(
        failure(Contents::new(Space::Line, Default::default(), data.set.objects()), 512)
            .contains("on the line")
    );
    assert!(create(folder.path(), &contents, 512).is_err());
    assert_eq!(fs::read(&path).unwrap(), earlier);

    create(&path, &contents.with_tiles(None), 512).unwrap();
    assert_eq!(Store::open(&path, CACHE).unwrap().summary().diagram, None);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn there_is_one_writer_and_readers_follow_it() {
    let (folder, data) = (tempfile::tempdir().unwrap(), Data::uniform(Space::Plane, 20));
    let path = folder.path().join("a.pvd");
    create(&path, &data.contents(), 4096).unwrap();
    let writer = Store::open_writable(&path, CACHE).unwrap();
    assert!(matches!(Store::open_writable(&path, CACHE), Err(Error::Locked)));
    assert!(matches!(create(&path, &data.contents(), 4096), Err(Error::Locked)));
    let reader = Store::open(&path, CACHE).unwrap();
    assert!(matches!(reader.edit(), Err(Error::ReadOnly)));

    let mut edit = writer.edit().unwrap();
    edit.put(disc("new", 1.0, 1.0)).unwrap();
    let version = edit.commit(&[]).unwrap();
    assert_eq!(reader.summary().objects, 20);
    assert_eq!(reader.refresh().unwrap(), version);
    assert_eq!(reader.summary().objects, 21);
    assert_eq!(reader.info().bytes, fs::metadata(&path).unwrap().len());
    drop(writer);
    Store::open_writable(&path, CACHE).unwrap();
}
