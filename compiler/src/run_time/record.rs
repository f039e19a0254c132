//! The layout of a record of the run-time library.

/// The fields of a record, or the first of them.
#[derive(Clone, Copy)]
pub struct Record(pub &'static [Field]);

pub struct Field {
    pub name: &'static str,
    /// Its type in the library's Pascal.
    pub ty: &'static str,
    pub length: u32,
    pub alignment: u32,
}

impl Field {
    pub const fn integer(name: &'static str) -> Self {
        Self::word(name, "integer")
    }

    pub const fn word(name: &'static str, ty: &'static str) -> Self {
        Self::words(name, ty, 1)
    }

    pub const fn words(name: &'static str, ty: &'static str, count: u32) -> Self {
        Self { name, ty, length: 4 * count, alignment: 4 }
    }

    pub const fn reals(name: &'static str, ty: &'static str, count: u32) -> Self {
        Self { name, ty, length: 8 * count, alignment: 8 }
    }
}

impl Record {
    /// In a constant, a name that no field has is an error at compile time.
    pub const fn offset(self, name: &str) -> i32 {
        let mut index = 0;
        while !self.0[index].name.eq_ignore_ascii_case(name) {
            index += 1;
        }
        self.end_of_first(index).next_multiple_of(self.0[index].alignment).cast_signed()
    }

    pub const fn length(self) -> u32 {
        self.end_of_first(self.0.len())
    }

    const fn end_of_first(self, count: usize) -> u32 {
        let Some(last) = count.checked_sub(1) else { return 0 };
        self.end_of_first(last).next_multiple_of(self.0[last].alignment) + self.0[last].length
    }
}
