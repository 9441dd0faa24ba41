/// The processor is the one that `builtin` describes, whatever runs the JavaScript.
fn detectNativeCpuAndFeatures(_: Io, _: Target.Cpu.Arch, _: Target.Os, _: Target.Query) ?Target.Cpu {
    return builtin.cpu;
}
