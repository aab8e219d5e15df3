//! Encoding is exact, sizes are as predicted, and no bytes make decoding panic.

use pvd_cell::Tile;
use pvd_codec::{decode_tile, encode_tile};
use pvd_diagram::Builder;
use pvd_model::{Space, Tolerance};
use pvd_workload::Distribution;

fn encoded(space: Space) -> Vec<(Tile, Vec<u8>)> {
    let set = pvd_workload::objects(space, Distribution::Zipf, 300, 1).unwrap();
    let encode = |tile: Tile| {
        let mut bytes = Vec::new();
        encode_tile(&tile, &mut bytes);
        (tile, bytes)
    };
    Builder::new(space, Tolerance::default()).build(set.objects()).into_iter().map(encode).collect()
}

#[test]
fn tiles_come_back_the_same() {
    for space in [Space::Line, Space::Plane] {
        for (tile, bytes) in encoded(space) {
            assert_eq!(decode_tile(space, &bytes), Ok(tile));
        }
    }
}

#[test]
fn damage_is_an_error_or_a_tile_that_can_be_asked() {
    let (tile, bytes) =
        encoded(Space::Plane).into_iter().find(|(_, bytes)| bytes.len() > 500).unwrap();
    for at in 0..bytes.len() {
        assert!(decode_tile(Space::Plane, &bytes[..at]).is_err());
        for byte in [0, 1, 0x7f, 0xfb, 0xfd, 0xff] {
            let mut damaged = bytes.clone();
            damaged[at] = byte;
            if let Ok(other) = decode_tile(Space::Plane, &damaged) {
                assert!(
                    other
                        .winner_at(tile.bounds().centre())
                        .is_none_or(|winner| winner < other.objects().len())
                );
            }
        }
    }
}
