namespace Keyway.Benchmarks;

public class CallAmong1000 : CallBenchmarks;
