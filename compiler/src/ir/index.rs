//! Index newtypes, and vectors that only they can index.

use std::marker::PhantomData;

/// A type that numbers the items of one kind of [`Table`].
pub trait Index: Copy {
    /// The index of the item at this position.
    fn new(index: usize) -> Self;
    /// The position, counting from 0.
    fn index(self) -> usize;
}

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident $prefix:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::ir::Index for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, concat!($prefix, "{}"), self.0)
            }
        }
    };
}
pub(crate) use index_type;

/// A vector of `T` indexed by `I`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Index, T> Table<I, T> {
    /// A table of `length` copies of `item`.
    pub fn filled(length: usize, item: T) -> Self
    where
        T: Clone,
    {
        Self(vec![item; length], PhantomData)
    }

    /// Appends `item`, and returns its index.
    pub fn push(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    /// `None` if `index` is beyond the end.
    pub fn get(&self, index: I) -> Option<&T> {
        self.0.get(index.index())
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no item.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The indices present now; the table may change while they are visited.
    pub fn indices(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    /// Each item with its index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.indices().zip(&self.0)
    }

    /// The items, in the order of their indices.
    pub fn items(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    /// The items, to change.
    pub fn items_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.0.iter_mut()
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self(items.into_iter().collect(), PhantomData)
    }
}

impl<I: Index, T> std::ops::Index<I> for Table<I, T> {
    type Output = T;

    fn index(&self, index: I) -> &T {
        &self.0[index.index()]
    }
}

impl<I: Index, T> std::ops::IndexMut<I> for Table<I, T> {
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.0[index.index()]
    }
}
