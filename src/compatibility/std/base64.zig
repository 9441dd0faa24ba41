const standard = @import("std").base64.standard;

// Zig 0.5 to 0.8
pub const standard_encoder = standard.Encoder;
pub const standard_decoder = standard.Decoder;
