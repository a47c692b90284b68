//! The standard library's types as fields.

use std::any::{Any, type_name};
use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::{Field, Key, Layout, Owned};
use crate::model::Position;

macro_rules! scalars {
    ($($scalar:ty),+ => $layout:expr, |$value:ident, $key:ident| $pack:expr) => {$(
        impl Field for $scalar {
            const LAYOUT: Layout = $layout;

            #[inline(always)]
            fn pack_into(&self, $key: &mut Key) {
                let $value = self;
                $pack;
            }

            fn write_notation(&self, _: &dyn Any, text: &mut String) {
                *text += &self.to_string();
            }
        }
    )+};
}

scalars!(bool => Layout::bits(1), |value, key| key.bits(u64::from(*value), 1));
scalars!(u8, i8 => Layout::bits(8), |value, key| key.bits(u64::from(value.to_le_bytes()[0]), 8));
scalars!(char, u16, u32, u64 => Layout::NUMBER, |value, key| key.number(Into::into(*value)));
scalars!(i16, i32, i64 => Layout::NUMBER, |value, key| key.number(zigzag(*value)));
scalars!(usize => Layout::NUMBER, |value, key| key.number(*value as u64));
scalars!(isize => Layout::NUMBER, |value, key| key.number(zigzag(*value as i64)));
scalars!(u128, i128, str => Layout::EMPTY, |_value, key| key.refuse());

impl Field for String {
    const LAYOUT: Layout = Layout::EMPTY;

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        key.refuse();
    }

    fn count_owned(&self, owned: &mut Owned) {
        owned.add(self.capacity());
    }

    fn write_notation(&self, _: &dyn Any, text: &mut String) {
        *text += self;
    }
}

/// Keeps small negative numbers small.
#[inline(always)]
fn zigzag(number: impl Into<i64>) -> u64 {
    let number = number.into();
    (number << 1 ^ number >> 63) as u64
}

impl Field for Position {
    const LAYOUT: Layout = Layout::POSITION;

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        key.position(self.index());
    }

    #[inline(always)]
    fn visit_positions(&self, each: &mut impl FnMut(usize)) {
        each(self.index());
    }

    fn write_notation(&self, _: &dyn Any, text: &mut String) {
        *text += &self.to_string();
    }
}

impl<T: Field> Field for Option<T> {
    const LAYOUT: Layout = Layout::bits(1).and(T::LAYOUT);

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        let start = *key;
        key.bits(self.is_some().into(), 1);
        if let Some(value) = self {
            value.pack_into(key);
        }
        key.pad(start, Self::LAYOUT);
    }

    #[inline(always)]
    fn visit_positions(&self, each: &mut impl FnMut(usize)) {
        if let Some(value) = self {
            value.visit_positions(each);
        }
    }

    fn count_owned(&self, owned: &mut Owned) {
        self.iter().for_each(|value| value.count_owned(owned));
    }

    fn hides_positions(entered: &mut Vec<&'static str>) -> bool {
        T::hides_positions(entered)
    }

    fn write_notation(&self, context: &dyn Any, text: &mut String) {
        match self {
            Some(value) => value.write_notation(context, text),
            None => text.push('-'),
        }
    }
}

impl<T: Field> Field for Range<T> {
    const LAYOUT: Layout = T::LAYOUT.and(T::LAYOUT);

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        self.start.pack_into(key);
        self.end.pack_into(key);
    }

    #[inline(always)]
    fn visit_positions(&self, each: &mut impl FnMut(usize)) {
        self.start.visit_positions(each);
        self.end.visit_positions(each);
    }

    fn count_owned(&self, owned: &mut Owned) {
        self.start.count_owned(owned);
        self.end.count_owned(owned);
    }

    fn hides_positions(entered: &mut Vec<&'static str>) -> bool {
        T::hides_positions(entered)
    }

    fn write_notation(&self, context: &dyn Any, text: &mut String) {
        self.start.write_notation(context, text);
        *text += "..";
        self.end.write_notation(context, text);
    }
}

fn count_each<'a, T: Field + 'a>(values: impl IntoIterator<Item = &'a T>, owned: &mut Owned) {
    if std::mem::needs_drop::<T>() {
        values.into_iter().for_each(|value| value.count_owned(owned));
    }
}

fn write_list<'a, T: Field + 'a>(
    values: impl IntoIterator<Item = &'a T>,
    context: &dyn Any,
    text: &mut String,
) {
    text.push('[');
    for (k, value) in values.into_iter().enumerate() {
        *text += if k == 0 { "" } else { ", " };
        value.write_notation(context, text);
    }
    text.push(']');
}

impl<T: Field, const N: usize> Field for [T; N] {
    const LAYOUT: Layout = {
        let (mut layout, mut k) = (Layout::EMPTY, 0);
        while k < N {
            (layout, k) = (layout.and(T::LAYOUT), k + 1);
        }
        layout
    };

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        self.iter().for_each(|value| value.pack_into(key));
    }

    #[inline(always)]
    fn visit_positions(&self, each: &mut impl FnMut(usize)) {
        self.iter().for_each(|value| value.visit_positions(each));
    }

    fn count_owned(&self, owned: &mut Owned) {
        count_each(self, owned);
    }

    fn hides_positions(entered: &mut Vec<&'static str>) -> bool {
        T::hides_positions(entered)
    }

    fn write_notation(&self, context: &dyn Any, text: &mut String) {
        write_list(self, context, text);
    }
}

fn has_positions<T: Field + ?Sized>(entered: &mut Vec<&'static str>) -> bool {
    let is_new = !entered.contains(&type_name::<T>());
    entered.extend(is_new.then(type_name::<T>));
    T::LAYOUT.positions() > 0 || (is_new && T::hides_positions(entered))
}

// What lies behind a pointer may be of any size, or of a recursive type, so it has no layout.
macro_rules! collections {
    ($($collection:ty: |$values:pat_param| $room:expr),+) => {$(
        impl<T: Field> Field for $collection {
            const LAYOUT: Layout = Layout::EMPTY;

            #[inline(always)]
            fn pack_into(&self, key: &mut Key) {
                key.refuse();
            }

            fn count_owned(&self, owned: &mut Owned) {
                let $values = self;
                owned.add($room * size_of::<T>());
                count_each(self, owned);
            }

            fn hides_positions(entered: &mut Vec<&'static str>) -> bool {
                has_positions::<T>(entered)
            }

            fn write_notation(&self, context: &dyn Any, text: &mut String) {
                write_list(self, context, text);
            }
        }
    )+};
}

// A slice lies in the allocation of whatever points to it.
collections! {
    [T]: |_| 0,
    Vec<T>: |values| values.capacity(),
    VecDeque<T>: |values| values.capacity(),
    BTreeSet<T>: |values| 2 * values.len()
}

macro_rules! pointers {
    ($($pointer:ty: |$value:pat_param, $owned:pat_param| $header:expr),+) => {$(
        impl<T: Field + ?Sized> Field for $pointer {
            const LAYOUT: Layout = Layout::EMPTY;

            #[inline(always)]
            fn pack_into(&self, key: &mut Key) {
                key.refuse();
            }

            fn count_owned(&self, owned: &mut Owned) {
                let value: &T = self;
                let ($value, $owned) = (value, &mut *owned);
                if let Some(header) = $header {
                    owned.add(header + size_of_val(value));
                    value.count_owned(owned);
                }
            }

            fn hides_positions(entered: &mut Vec<&'static str>) -> bool {
                has_positions::<T>(entered)
            }

            fn write_notation(&self, context: &dyn Any, text: &mut String) {
                T::write_notation(self, context, text);
            }
        }
    )+};
}

// Each closure gives the size of the allocation's header, or `None` if the value is not to be counted.
pointers! {
    &T: |_, _| None::<usize>,
    Box<T>: |_, _| Some(0),
    Rc<T>: |value, owned| owned.is_new(value).then_some(2 * size_of::<usize>()),
    Arc<T>: |value, owned| owned.is_new(value).then_some(2 * size_of::<usize>())
}

macro_rules! tuples {
    ($(($($field:ident $index:tt),+))+) => {$(
        impl<$($field: Field),+> Field for ($($field,)+) {
            const LAYOUT: Layout = Layout::EMPTY$(.and($field::LAYOUT))+;

            #[inline(always)]
            fn pack_into(&self, key: &mut Key) {
                $(self.$index.pack_into(key);)+
            }

            #[inline(always)]
            fn visit_positions(&self, each: &mut impl FnMut(usize)) {
                $(self.$index.visit_positions(each);)+
            }

            fn count_owned(&self, owned: &mut Owned) {
                $(self.$index.count_owned(owned);)+
            }

            fn hides_positions(entered: &mut Vec<&'static str>) -> bool {
                $($field::hides_positions(entered))||+
            }

            fn write_notation(&self, context: &dyn Any, text: &mut String) {
                $(*text += if $index == 0 { "(" } else { ", " }; self.$index.write_notation(context, text);)+
                text.push(')');
            }
        }
    )+};
}

tuples!((A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5));
