namespace Keyway.Benchmarks;

public class CallAmong10 : CallBenchmarks;

public class FirstCallAmong10 : FirstCall;
