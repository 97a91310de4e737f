//! Names of unknowns and parameters.
//!
//! A symbol is twelve bytes. Nearly every name fits in them, so it needs no table, and a session can make and drop
//! any number of symbols. Only a longer name is stored, once, for the life of the process.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;
use std::sync::{LazyLock, PoisonError, RwLock, RwLockReadGuard};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::control::{Control, Limit};
use crate::error::Result;

const BYTES: usize = 12;
/// In a key, a byte below this is the length of the run of digits that follows, and this one starts a longer code.
const ESCAPE: u8 = 31;
/// Marks the last word of a long name's symbol, and is no part of any UTF-8.
const LONG: u32 = 0xf800_0000;

/// A named unknown or parameter. Symbols sort naturally: `x2` comes before `x10`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(
    /// The key, padded with zeros; or its first eight bytes and a place in the table.
    [u32; 3],
);

/// The name with each run of digits preceded by its length, so that the order of bytes is the natural one.
fn key(name: &str) -> SmallVec<[u8; 32]> {
    let mut key = SmallVec::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        match run[0] {
            b'0'..=b'9' if run.len() < ESCAPE.into() => key.push(run.len() as u8),
            b'0'..=b'9' => key.extend([ESCAPE, 1].into_iter().chain(run.len().to_be_bytes())),
            ..=ESCAPE => key.extend([ESCAPE, 0]),
            _ => {}
        }
        key.extend_from_slice(run);
    }
    key
}

fn words(key: &[u8]) -> [u32; 3] {
    let byte = |k: usize| key.get(k).copied().unwrap_or(0);
    [0, 4, 8].map(|k| u32::from_be_bytes([byte(k), byte(k + 1), byte(k + 2), byte(k + 3)]))
}

#[derive(Default)]
struct Table {
    names: Vec<&'static str>,
    places: FxHashMap<&'static str, u32>,
    bytes: usize,
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

impl Table {
    fn read() -> RwLockReadGuard<'static, Self> {
        TABLE.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn store(name: &str) -> u32 {
        /// For the allocation, and for the entries in the list and in the map.
        const OVERHEAD: usize = 96;
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&place) = table.places.get(name) {
            return place;
        }
        let (name, place): (&'static str, _) = (Box::leak(name.into()), table.names.len() as u32);
        assert!(place & LONG == 0, "there are more long names than any memory holds");
        table.names.push(name);
        table.places.insert(name, place);
        table.bytes += name.len() + OVERHEAD;
        place
    }
}

/// A symbol's name, for as long as it is needed.
pub(crate) enum Name {
    Short(SmallVec<[u8; BYTES]>),
    Long(&'static str),
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Self::Short(bytes) => str::from_utf8(bytes).expect("these are the bytes of a name"),
            Self::Long(name) => name,
        }
    }
}

impl Symbol {
    /// The symbol of this name.
    pub fn new(name: &str) -> Self {
        Self::known(name).unwrap_or_else(|| Self::long(name, Table::store(name)))
    }

    /// One of the symbols that no user can write, for a method that needs more unknowns. Each purpose has its letter.
    pub(crate) fn reserved(letter: char, number: usize) -> Self {
        Self::new(&format!("#{letter}{number}"))
    }

    pub(crate) fn pi() -> Self {
        Self::new("pi")
    }

    /// Whether it means π wherever a number is needed.
    pub(crate) fn is_pi(self) -> bool {
        self == Self::pi() || self == Self::new("π")
    }

    fn long(name: &str, place: u32) -> Self {
        let [first, second, _] = words(&key(name));
        Self([first, second, LONG | place])
    }

    /// The symbol, unless its name would have to be stored first.
    pub(crate) fn known(name: &str) -> Option<Self> {
        let key = key(name);
        if key.len() <= BYTES && !key.contains(&ESCAPE) {
            return Some(Self(words(&key)));
        }
        Table::read().places.get(name).map(|&place| Self::long(name, place))
    }

    /// For a name that a user gives: the long ones together are held to the limit on memory.
    pub(crate) fn checked(name: &str, control: &Control) -> Result<Self> {
        if let Some(symbol) = Self::known(name) {
            return Ok(symbol);
        }
        let megabytes = (Table::read().bytes + name.len()) / 1_000_000;
        control.allow(Limit::Memory, megabytes as f64).map(|()| Self::new(name))
    }

    fn place(self) -> Option<usize> {
        (self.0[2] & LONG == LONG).then_some((self.0[2] & !LONG) as usize)
    }

    pub(crate) fn text(self) -> Name {
        match self.place() {
            Some(place) => Name::Long(Table::read().names[place]),
            None => Name::Short(self.0.into_iter().flat_map(u32::to_be_bytes).filter(|&byte| byte > ESCAPE).collect()),
        }
    }

    /// The name, which is then kept for the life of the process. `to_string` keeps nothing.
    pub fn name(self) -> &'static str {
        let place = self.place().unwrap_or_else(|| Table::store(&self.text()) as usize);
        Table::read().names[place]
    }
}

impl Ord for Symbol {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let ([a, b, c], [d, e, f]) = (self.0, other.0);
        (a, b).cmp(&(d, e)).then_with(|| match self.place().or(other.place()) {
            Some(_) if c != f => key(&self.text()).cmp(&key(&other.text())),
            _ => c.cmp(&f),
        })
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_long_names_come_back_and_sort_naturally() {
        let digits = format!("x{}", "1".repeat(40));
        #[rustfmt::skip]
        let names = [
            "", "a", "parameter", "parameter2", "parameter10", "parameter100", "parameter100a", "parameter_z",
            "q1_12", "q12", "x", "x2", "x10", "x1234567890", "x12345678901", &digits, "xa", "σ", "σσσσσσσ",
        ];
        for (i, a) in names.iter().enumerate() {
            assert_eq!(&*Symbol::new(a).text(), *a);
            for (j, b) in names.iter().enumerate() {
                assert_eq!(Symbol::new(a).cmp(&Symbol::new(b)), i.cmp(&j), "{a} and {b}");
            }
        }
        assert_eq!(Symbol::new("a\0\n").to_string(), "a\0\n");
    }

    #[test]
    fn short_names_are_not_stored_and_long_ones_only_within_the_limit() {
        assert_eq!(Symbol::new("leak77_77").to_string(), "leak77_77");
        assert!(!Table::read().places.contains_key("leak77_77") && Symbol::known("never_a_symbol").is_none());
        let mut control = Control::default();
        control.set_limit(Limit::Memory, 1);
        assert!(Symbol::checked(&"n".repeat(3_000_000), &control).is_err() && Symbol::checked("n", &control).is_ok());
    }
}
