//! Stresses small structs of floats that are passed and returned by value.
const std = @import("std");

const Vector = struct {
    x: f64,
    y: f64,
    z: f64,

    fn plus(a: Vector, b: Vector) Vector {
        return .{ .x = a.x + b.x, .y = a.y + b.y, .z = a.z + b.z };
    }

    fn minus(a: Vector, b: Vector) Vector {
        return .{ .x = a.x - b.x, .y = a.y - b.y, .z = a.z - b.z };
    }

    fn times(a: Vector, factor: f64) Vector {
        return .{ .x = a.x * factor, .y = a.y * factor, .z = a.z * factor };
    }

    fn dot(a: Vector, b: Vector) f64 {
        return a.x * b.x + a.y * b.y + a.z * b.z;
    }

    fn unit(a: Vector) Vector {
        return a.times(1 / @sqrt(a.dot(a)));
    }
};

const Ray = struct { origin: Vector, direction: Vector };
const Sphere = struct { center: Vector, radius: f64, shine: f64 };
const Hit = struct { distance: f64, sphere: *const Sphere };

fn nearest(spheres: []const Sphere, ray: Ray) ?Hit {
    var best: ?Hit = null;
    for (spheres) |*sphere| {
        const offset = sphere.center.minus(ray.origin);
        const along = offset.dot(ray.direction);
        const gap = sphere.radius * sphere.radius - offset.dot(offset) + along * along;
        if (gap < 0) continue;
        const distance = along - @sqrt(gap);
        if (distance < 1e-6) continue;
        if (best == null or distance < best.?.distance) best = .{ .distance = distance, .sphere = sphere };
    }
    return best;
}

fn brightness(spheres: []const Sphere, ray: Ray, light: Vector, bounces: u8) f64 {
    const hit = nearest(spheres, ray) orelse return 0.2;
    const point = ray.origin.plus(ray.direction.times(hit.distance));
    const normal = point.minus(hit.sphere.center).unit();
    const is_lit = nearest(spheres, .{ .origin = point, .direction = light }) == null;
    const direct = if (is_lit) @max(0, normal.dot(light)) else 0;
    if (bounces == 0) return direct;
    const reflected = ray.direction.minus(normal.times(2 * ray.direction.dot(normal)));
    const mirrored = brightness(spheres, .{ .origin = point, .direction = reflected }, light, bounces - 1);
    return direct * (1 - hit.sphere.shine) + mirrored * hit.sphere.shine;
}

pub fn main() void {
    var spheres: [24]Sphere = undefined;
    for (&spheres, 0..) |*sphere, index| {
        const column: f64 = @floatFromInt(index % 6);
        const row: f64 = @floatFromInt(index / 6);
        sphere.* = .{
            .center = .{ .x = column * 2 - 5, .y = row * 2 - 3, .z = 9 + @mod(column + row, 3) },
            .radius = 0.9,
            .shine = 0.2 + 0.1 * column,
        };
    }
    const light = Vector.unit(.{ .x = -1, .y = 2, .z = -2 });
    const size = 1200;
    var checksum: u32 = 0;
    for (0..size) |row| {
        for (0..size) |column| {
            const x = @as(f64, @floatFromInt(column)) / size - 0.5;
            const y = @as(f64, @floatFromInt(row)) / size - 0.5;
            const ray: Ray = .{
                .origin = .{ .x = 0, .y = 0, .z = 0 },
                .direction = Vector.unit(.{ .x = x, .y = y, .z = 0.8 }),
            };
            const shade: u8 = @intFromFloat(@min(1, brightness(&spheres, ray, light, 4)) * 255);
            checksum = checksum *% 31 +% shade;
        }
    }
    std.debug.print("image checksum {x:0>8}\n", .{checksum});
}
