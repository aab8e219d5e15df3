//! The palette, and a choice from it in which neighbours differ.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pvd_model::Handle;

/// One hue in three strengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Colour {
    pub(crate) pale: &'static str,
    pub(crate) full: &'static str,
    pub(crate) dark: &'static str,
}

/// The full strengths are Paul Tol's "bright" scheme, made for colour-blind readers. Six colours
/// are enough for any planar map that is coloured in the order used below.
pub(crate) const PALETTE: [Colour; 6] = [
    Colour { pale: "#c7d6e6", full: "#4477aa", dark: "#2f5c8a" },
    Colour { pale: "#f3efd2", full: "#ccbb44", dark: "#9c8a12" },
    Colour { pale: "#fbdadd", full: "#ee6677", dark: "#d9455a" },
    Colour { pale: "#cae2ce", full: "#228833", dark: "#1b702a" },
    Colour { pale: "#def4fb", full: "#66ccee", dark: "#1f9bc7" },
    Colour { pale: "#e6c6d9", full: "#aa3377", dark: "#8f2562" },
];

/// For an object that wins nowhere in view.
pub(crate) const GREY: Colour = Colour { pale: "#e6e7e9", full: "#868b94", dark: "#5d626b" };

/// Which objects must differ in colour, and which had better.
#[derive(Default)]
pub(crate) struct Neighbours {
    touching: BTreeMap<Handle, BTreeSet<Handle>>,
    near: HashMap<Handle, BTreeSet<Handle>>,
}

pub(crate) struct Colours(HashMap<Handle, usize>);

impl Neighbours {
    /// Gives both objects a colour, and different ones unless they are the same object.
    pub(crate) fn touch(&mut self, a: Handle, b: Handle) {
        for (own, other) in [(a, b), (b, a)] {
            self.touching.entry(own).or_default().extend((own != other).then_some(other));
        }
    }

    pub(crate) fn near(&mut self, a: Handle, b: Handle) {
        for (own, other) in [(a, b), (b, a)] {
            self.near.entry(own).or_default().insert(other);
        }
    }

    pub(crate) fn colours(&self) -> Colours {
        let mut chosen = HashMap::<Handle, usize>::new();
        let mut uses = [0_usize; PALETTE.len()];
        for handle in self.fewest_first().into_iter().rev() {
            let clashes = |others: Option<&BTreeSet<Handle>>| {
                let mut clashes = [0_usize; PALETTE.len()];
                for &colour in others.into_iter().flatten().filter_map(|other| chosen.get(other)) {
                    clashes[colour] += 1;
                }
                clashes
            };
            let (touching, near) =
                (clashes(self.touching.get(&handle)), clashes(self.near.get(&handle)));
            let best = (0..PALETTE.len()).min_by_key(|&c| (touching[c], near[c], uses[c]));
            let best = best.unwrap_or_default();
            uses[best] += 1;
            chosen.insert(handle, best);
        }
        Colours(chosen)
    }

    /// Takes away the object with the fewest neighbours left, again and again. In a planar map it
    /// has at most five, so in the reverse order a sixth colour is always free.
    fn fewest_first(&self) -> Vec<Handle> {
        let mut left: HashMap<_, _> =
            self.touching.iter().map(|(&handle, others)| (handle, others.len())).collect();
        let mut queue: BTreeSet<_> = left.iter().map(|(&handle, &count)| (count, handle)).collect();
        let mut order = Vec::with_capacity(queue.len());
        while let Some((_, handle)) = queue.pop_first() {
            left.remove(&handle);
            order.push(handle);
            for &other in &self.touching[&handle] {
                if let Some(count) = left.get_mut(&other) {
                    queue.remove(&(*count, other));
                    *count -= 1;
                    queue.insert((*count, other));
                }
            }
        }
        order
    }
}

impl Colours {
    pub(crate) fn of(&self, handle: Handle) -> Colour {
        self.0.get(&handle).map_or(GREY, |&index| PALETTE[index])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_neighbours_in_a_triangulation_share_a_colour() {
        let at = |row: u32, column: u32| Handle((row * 40 + column) * 7919 % 1601);
        let mut pairs = Vec::new();
        for (row, column) in (0..39).flat_map(|row| (0..39).map(move |column| (row, column))) {
            let others = [at(row + 1, column), at(row, column + 1), at(row + 1, column + 1)];
            pairs.extend(others.map(|other| (at(row, column), other)));
        }
        let mut neighbours = Neighbours::default();
        pairs.iter().for_each(|&(a, b)| neighbours.touch(a, b));
        let colours = neighbours.colours();
        assert!(pairs.iter().all(|&(a, b)| colours.of(a) != colours.of(b)));
        assert_eq!(colours.of(Handle(5000)), GREY);
    }
}
