//! A built-in's call as the manual shows it, which is also what its arguments are matched against.

/// As in `solve(P, digits = 16)`. `...` takes any number of values, and `x = ...` any named ones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signature(pub &'static str);

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub name: &'static str,
    pub has_default: bool,
}

impl Signature {
    pub fn name(self) -> &'static str {
        self.0.split('(').next().unwrap_or_default()
    }

    fn written(self) -> impl Iterator<Item = &'static str> {
        self.0[self.name().len() + 1..self.0.len() - 1].split(", ")
    }

    /// Those that have names of their own.
    pub fn parameters(self) -> impl Iterator<Item = Parameter> {
        self.written().filter(|text| !text.ends_with("...")).map(|text| match text.split_once(" = ") {
            Some((name, _)) => Parameter { name, has_default: true },
            None => Parameter { name: text, has_default: false },
        })
    }

    /// Whether the options come after a `...`, and so can only be given by name.
    pub fn starts_with_values(self) -> bool {
        self.written().next() == Some("...")
    }

    pub fn takes_more_values(self) -> bool {
        self.written().any(|text| text == "...")
    }

    pub fn takes_any_names(self) -> bool {
        self.written().any(|text| text.ends_with("= ..."))
    }

    pub fn usage(self) -> String {
        format!("the call is {}", self.0)
    }
}
