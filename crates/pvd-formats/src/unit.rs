use std::{fmt, str::FromStr};

/// A unit of radii on the globe. It parses from its symbol or its name, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `m`
    Metres,
    /// `km`
    Kilometres,
    /// `ft`, the international foot.
    Feet,
    /// `mi`, the statute mile.
    Miles,
    /// `nmi`
    NauticalMiles,
    /// `yd`
    Yards,
    /// `cm`
    Centimetres,
    /// `mm`
    Millimetres,
}

/// Text that names no [`Unit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected m, km, cm, mm, ft, yd, mi or nmi")]
#[non_exhaustive]
pub struct UnknownUnit;

impl Unit {
    /// Its length in metres.
    pub fn metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Kilometres => 1000.0,
            Self::Feet => 0.3048,
            Self::Miles => 1609.344,
            Self::NauticalMiles => 1852.0,
            Self::Yards => 0.9144,
            Self::Centimetres => 0.01,
            Self::Millimetres => 0.001,
        }
    }
}

impl FromStr for Unit {
    type Err = UnknownUnit;

    fn from_str(text: &str) -> Result<Self, UnknownUnit> {
        Ok(match text.to_ascii_lowercase().as_str() {
            "m" | "metres" | "meters" => Self::Metres,
            "km" | "kilometres" | "kilometers" => Self::Kilometres,
            "ft" | "feet" => Self::Feet,
            "mi" | "miles" => Self::Miles,
            "nmi" | "nautical miles" => Self::NauticalMiles,
            "yd" | "yards" => Self::Yards,
            "cm" | "centimetres" | "centimeters" => Self::Centimetres,
            "mm" | "millimetres" | "millimeters" => Self::Millimetres,
            _ => return Err(UnknownUnit),
        })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Metres => "metres",
            Self::Kilometres => "kilometres",
            Self::Feet => "feet",
            Self::Miles => "miles",
            Self::NauticalMiles => "nautical miles",
            Self::Yards => "yards",
            Self::Centimetres => "centimetres",
            Self::Millimetres => "millimetres",
        })
    }
}
