//! What a command needs of each row, beyond its group and its span.

#[derive(Clone, Copy, Default)]
pub struct Needs<'a> {
    pub role: Role,
    pub text: Text,
    pub weight: Weighting<'a>,
    pub strand: bool,
    /// Of intervals: also the groups whose rows are all dropped by a condition.
    pub idle_groups: bool,
    /// Of intervals: the queries have no groups, since each is asked of all.
    pub each_group: bool,
    /// Of intervals: only which keys they cover.
    pub only_union: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    #[default]
    Intervals,
    Queries,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Text {
    #[default]
    Unused,
    Whole,
    /// With the ends cut out, so that others can take their place.
    WithHoles,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Weighting<'a> {
    #[default]
    Unused,
    EachOne,
    Column(&'a str),
}

impl<'a> Needs<'a> {
    pub fn text() -> Self {
        Self {
            text: Text::Whole,
            ..Self::default()
        }
    }

    pub fn union() -> Self {
        Self {
            only_union: true,
            ..Self::default()
        }
    }

    /// Without a column, each row weighs one.
    pub fn weights(column: Option<&'a str>) -> Self {
        Self {
            weight: column.map_or(Weighting::EachOne, Weighting::Column),
            ..Self::default()
        }
    }

    pub fn weight_column(self) -> Option<&'a str> {
        match self.weight {
            Weighting::Column(name) => Some(name),
            Weighting::Unused | Weighting::EachOne => None,
        }
    }
}
