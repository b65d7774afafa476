//! An array property that is typed in the inspector, and that a script can assign `[a, b]` to.

use godot::meta::shape::GodotShape;
use godot::meta::{Element, GodotConvert};
use godot::prelude::*;
use godot::register::property::{Export, Var};

use crate::errors::Failure;

/// The `godot` crate's own `Array<T>` refuses the untyped array that such a literal is.
pub struct List<T: Element>(pub Array<T>);

impl<T: Element> Default for List<T> {
    fn default() -> Self {
        Self(Array::new())
    }
}

impl<T: Element> GodotConvert for List<T> {
    type Via = AnyArray;

    fn godot_shape() -> GodotShape {
        Array::<T>::godot_shape()
    }
}

impl<T: Element> Var for List<T> {
    type PubType = AnyArray;

    fn var_get(field: &Self) -> AnyArray {
        field.0.clone().upcast_any_array()
    }

    fn var_set(field: &mut Self, value: AnyArray) {
        let convert = |item: Variant| item.try_to::<T>().map_err(|_| item);
        match value.iter_shared().map(convert).collect() {
            Ok(items) => field.0 = items,
            Err(item) => {
                Failure::argument(format!("{item} is of the wrong type for this array.")).report();
            }
        }
    }

    fn var_pub_get(field: &Self) -> AnyArray {
        Self::var_get(field)
    }

    fn var_pub_set(field: &mut Self, value: AnyArray) {
        Self::var_set(field, value);
    }
}

impl<T: Element> Export for List<T> {}
