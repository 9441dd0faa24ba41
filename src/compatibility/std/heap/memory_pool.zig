pub fn ExtraManagedAdditions(comptime Self: type) type {
    return struct {
        pub const initPreheated = Self.initCapacity;
        pub const preheat = Self.addCapacity;
    };
}
