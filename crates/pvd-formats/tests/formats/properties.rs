use std::io::{self, Read};

use proptest::{
    collection::{btree_map, vec},
    prelude::*,
    sample::select,
    test_runner::RngSeed,
};
use pvd_formats::{ObjectOptions, RowWriter, read_objects};

use crate::{read, summary};

/// Gives at most this many bytes to a read.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

fn damaged_file() -> impl Strategy<Value = Vec<u8>> {
    let headers = ["", "id,x,radius\n", "\u{feff}lower,upper\r\n", "xmin,ymin,xmax,ymax\n"];
    let pieces = ["1", "-2", "1e100", "e", ",", ",", "\"", "\n", "\r", " ", "1,2\n", "3,4,5\n"];
    let piece = prop_oneof![
        20 => select(pieces.to_vec()).prop_map(|piece| piece.as_bytes().to_vec()),
        1 => vec(any::<u8>(), 1..3),
    ];
    (select(headers.to_vec()), vec(piece, 0..12))
        .prop_map(|(header, body)| [header.as_bytes(), &body.concat()].concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_give_one_result_however_they_arrive(file in damaged_file(), size in 1..5_usize) {
        let whole = read(&file).map(|set| set.into_objects()).map_err(|e| e.to_string());
        let trickled = read_objects(Trickle(&file, size), "f.csv", &ObjectOptions::default());
        prop_assert_eq!(&trickled.map(|set| set.into_objects()).map_err(|e| e.to_string()), &whole);
        if let Err(message) = whole {
            prop_assert!(message.starts_with("f.csv, line ") && !message.contains('\n'));
        }
    }

    #[test]
    fn what_is_written_reads_back_exactly(
        objects in btree_map("[a\",é]([a\",é \r\n]{0,250}[a\",é])?", (-1e9..1e9, 0.0..1e-6), 1..4)
    ) {
        let mut rows = RowWriter::new(Vec::new(), ["id", "x", "radius"]);
        for (id, &(x, radius)) in &objects {
            rows.text(id).number(x).number(radius).end_row().unwrap();
        }
        let set = read(rows.finish().unwrap()).unwrap();
        let expected: Vec<_> = objects.iter().map(|(id, &(x, r))| (id.as_str(), x, 0.0, r)).collect();
        prop_assert_eq!(summary(&set), expected);
    }
}
