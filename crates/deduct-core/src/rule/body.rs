//! A rule's *body*: the code that tests the conditions on the premises' bindings, and concludes.

use super::Conclusion;

/// A function from an `A` to any number of `T`s.
pub trait Body<A, T> {
    /// Hands each result to `each`, until that returns `false`.
    fn run(&self, arguments: A, each: impl FnMut(T) -> bool);
}

/// A body with one result at most.
pub fn one<A, T>(body: impl Fn(A) -> Option<T>) -> impl Body<A, T> {
    Returned(body)
}

/// A body that passes each result to an [`Out`]. Unlike a returned iterator, its loops may borrow from
/// its local variables. It returns an `Option` only so that it can use `?`.
pub fn many<A, T>(body: impl Fn(A, &mut dyn Out<T>) -> Option<()>) -> impl Body<A, T> {
    Put(body)
}

/// A body that returns an iterator.
pub(crate) struct Returned<F>(pub(super) F);

impl<A, C: IntoIterator, F: Fn(A) -> C> Body<A, C::Item> for Returned<F> {
    #[inline(always)]
    fn run(&self, arguments: A, mut each: impl FnMut(C::Item) -> bool) {
        for result in (self.0)(arguments) {
            if !each(result) {
                break;
            }
        }
    }
}

/// A body that returns an iterator of conclusions.
pub(crate) struct Concluded<F>(pub(super) F);

impl<A, I, L, C, F> Body<A, (I, Option<L>)> for Concluded<F>
where
    F: Fn(A) -> C,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    #[inline(always)]
    fn run(&self, arguments: A, mut each: impl FnMut((I, Option<L>)) -> bool) {
        for conclusion in (self.0)(arguments) {
            if !each(conclusion.split()) {
                break;
            }
        }
    }
}

/// Where a body of [`many`] puts its results. Once the body is inlined, these calls are static.
pub trait Out<T> {
    /// Takes a result.
    fn put(&mut self, result: T);

    /// Whether more results are wanted.
    fn is_open(&self) -> bool;
}

struct Callback<F> {
    each: F,
    is_open: bool,
}

impl<T, F: FnMut(T) -> bool> Out<T> for Callback<F> {
    #[inline(always)]
    fn put(&mut self, result: T) {
        self.is_open &= (self.each)(result);
    }

    #[inline(always)]
    fn is_open(&self) -> bool {
        self.is_open
    }
}

struct Put<F>(F);

impl<A, T, F: Fn(A, &mut dyn Out<T>) -> Option<()>> Body<A, T> for Put<F> {
    #[inline(always)]
    fn run(&self, arguments: A, each: impl FnMut(T) -> bool) {
        (self.0)(arguments, &mut Callback { each, is_open: true });
    }
}
