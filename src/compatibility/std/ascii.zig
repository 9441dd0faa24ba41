const ascii = @import("std").ascii;

// Zig 0.5 to 0.14
pub const isASCII = ascii.isAscii;

// Zig 0.5 to 0.10
pub const isAlNum = ascii.isAlphanumeric;
pub const isAlpha = ascii.isAlphabetic;
pub const isCntrl = ascii.isControl;
pub const isSpace = ascii.isWhitespace;
pub const isXDigit = ascii.isHex;
pub const spaces = ascii.whitespace;

pub fn isBlank(byte: u8) bool {
    return byte == ' ' or byte == '\t';
}

pub fn isGraph(byte: u8) bool {
    return byte != ' ' and ascii.isPrint(byte);
}

pub fn isPunct(byte: u8) bool {
    return isGraph(byte) and !ascii.isAlphanumeric(byte);
}
