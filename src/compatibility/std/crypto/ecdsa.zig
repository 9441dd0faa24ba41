pub fn KeyPairAdditions(comptime Self: type) type {
    const Seed = @typeInfo(@TypeOf(Self.generateDeterministic)).@"fn".params[0].type.?;
    return struct {
        // Zig 0.7 to 0.13
        pub fn create(seed: ?Seed) error{IdentityElement}!Self {
            return Self.generateDeterministic(seed orelse return .generate(@import("../parts/system.zig").io));
        }
    };
}
