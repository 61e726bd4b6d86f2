namespace Keyway.Benchmarks;

public class CallAmong10 : CallBenchmarks;
