//! The choices that a team may make about layout.

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// One tab.
    Tab,
    /// So many spaces. Zero counts as one.
    Spaces(u8),
}

/// How [`format_with`](crate::format_with) lays a script out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// One level of indentation.
    pub indent: Indent,
    /// Whether the arms between `case` and `esac` are indented.
    pub indent_case: bool,
    /// Whether a space follows `>` and its kin. `None` keeps what the author wrote.
    pub space_redirects: Option<bool>,
    /// Whether the finer points follow shfmt: tight arithmetic, aligned comments, continued lines.
    pub(super) is_shfmt: bool,
}

impl Style {
    /// Two spaces, with the arms of `case` indented.
    pub const YSH: Self = Self {
        indent: Indent::Spaces(2),
        indent_case: true,
        space_redirects: None,
        is_shfmt: false,
    };

    /// The white space that shfmt writes when it is given no flags.
    pub const SHFMT: Self = Self {
        indent: Indent::Tab,
        indent_case: false,
        space_redirects: Some(false),
        is_shfmt: true,
    };
}

impl Default for Style {
    fn default() -> Self {
        Self::YSH
    }
}
