//! The image format, the source map and the listings.

use aplm_microcode::{Assembly, Image, ImageError, SourceFile, Symbol, assemble, builtin, disassembly, listing};

const SOURCE: &str = "pub const LIMIT = 3
inline double(n) = n << 1
routine main() {
    for index in 0..LIMIT {
        half[0x100, index] = double(index)
    }
}
";

fn image_of(root: SourceFile) -> Image {
    let find_module = &|name: &str| builtin::module("ksu", name).ok_or_else(String::new);
    assemble(Assembly { root, find_module, parameters: &[], tests: false }).unwrap()
}

fn small_image() -> Image {
    image_of(SourceFile { path: "small.mc".into(), text: SOURCE.into() })
}

#[test]
fn an_image_reads_back_whole() {
    let (image, copy) = (small_image(), Image::from_bytes(&small_image().to_bytes()).unwrap());
    assert_eq!((copy.words(), copy.constants()), (image.words(), image.constants()));
    assert_eq!(copy.symbol("LIMIT"), Some(Symbol::Constant(3)));
    assert_eq!(listing(&copy), listing(&image));
}

#[test]
fn a_stored_image_of_version_1_still_opens() {
    let image = Image::from_bytes(include_bytes!("version-1.rom")).unwrap();
    assert_eq!(image.symbol("LIMIT"), Some(Symbol::Constant(3)));
    assert!(listing(&image).contains("half[0x100, index] = double(index)"));
    assert!(disassembly(&image).contains("r0 = r0 + 1; if r0 < 3 jump 0001"));
}

#[test]
fn every_cut_and_every_changed_byte_is_noticed() {
    let bytes = small_image().to_bytes();
    for at in 0..bytes.len() {
        assert!(Image::from_bytes(&bytes[..at]).is_err());
        let mut changed = bytes.clone();
        changed[at] ^= 0x10;
        assert!(Image::from_bytes(&changed).is_err());
    }
}

#[test]
fn a_later_version_is_named() {
    let mut bytes = small_image().to_bytes();
    bytes[11] = 9;
    assert_eq!(Image::from_bytes(&bytes).unwrap_err(), ImageError::Version(9));
}

#[test]
fn the_listing_puts_words_under_their_lines() {
    let expected = "main:
  small.mc:4  for index in 0..LIMIT {
          0000  index:r0 = 0
  small.mc:5  half[0x100, index] = double(index)
    small.mc:2  inline double(n) = n << 1
          0001  r1 = index:r0 << 1
  small.mc:5  half[0x100, index] = double(index)
          0002  half[256 + (index:r0 << 1)] = r1
  small.mc:4  for index in 0..LIMIT {
          0003  index:r0 = index:r0 + 1; if index:r0 < 3 jump 0001
  small.mc:7  }
          0004  halt 0
";
    let listing = listing(&small_image());
    assert!(listing.starts_with(expected), "{listing}");
}

#[test]
fn every_word_of_a_rom_maps_to_a_line_of_code() {
    let image = image_of(builtin::module("ksu", "main").unwrap());
    for address in 0..image.words().len() {
        let place = image.source_map().places(address as u16).next().unwrap();
        assert!(!place.text().is_empty() && !place.text().starts_with("//"), "{place:?}");
    }
}
