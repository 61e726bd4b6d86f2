namespace Keyway.Benchmarks;

public class CallAmong1000 : CallBenchmarks;

public class FirstCallAmong1000 : FirstCall;
