// Descriptors (section 2): every value is one 32-bit word that carries its own type.

pub bits Descriptor {
    sign: 31
    is_real: 30        // the leading 1 of a coefficient, which no other type has
    coefficient: 8..=30
    exponent: 0..=7
    type: 23..=30      // of a real, 128 or more
    magnitude: 0..=22
    is_global: 16      // of an indirect parameter word
    address: 0..=15    // of that, or of an array
}

pub enum { INTEGER, CHARACTER, ARRAY, INDIRECT, UNDEFINED }

pub const INTEGER_LIMIT = 1 << 23
pub const NEGATIVE_BIT = 1 << Descriptor.sign
pub const UNDEFINED_VALUE = described(UNDEFINED, 0)

pub inline described(type, contents) = contents + (type << Descriptor.type)

/// An integer that is not negative is its own descriptor.
pub inline is_natural(descriptor) = descriptor < INTEGER_LIMIT

pub inline is_scalar(descriptor) = not below(descriptor.type - ARRAY, 128 - ARRAY)
