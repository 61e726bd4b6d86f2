namespace Keyway.Transport.Tests;

/// <summary>A schema of 200 actions: twenty lanes with ten gates each.</summary>
[Schema]
public sealed partial class Toll;

/// <summary>Holds the handlers of one worker until it is opened, and counts them.</summary>
public sealed class TollBar
{
    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _arrivals;

    public int Arrivals => Volatile.Read(ref _arrivals);

    public void Open() => _opened.SetResult();

    public Task PassAsync()
    {
        Interlocked.Increment(ref _arrivals);
        return _opened.Task;
    }
}

public abstract class TollLane(TollBar bar)
{
    public Task Gate0() => bar.PassAsync();

    public Task Gate1() => bar.PassAsync();

    public Task Gate2() => bar.PassAsync();

    public Task Gate3() => bar.PassAsync();

    public Task Gate4() => bar.PassAsync();

    public Task Gate5() => bar.PassAsync();

    public Task Gate6() => bar.PassAsync();

    public Task Gate7() => bar.PassAsync();

    public Task Gate8() => bar.PassAsync();

    public Task Gate9() => bar.PassAsync();
}

[Path<Toll>("lane0")]
public sealed class Lane0(TollBar bar) : TollLane(bar);

[Path<Toll>("lane1")]
public sealed class Lane1(TollBar bar) : TollLane(bar);

[Path<Toll>("lane2")]
public sealed class Lane2(TollBar bar) : TollLane(bar);

[Path<Toll>("lane3")]
public sealed class Lane3(TollBar bar) : TollLane(bar);

[Path<Toll>("lane4")]
public sealed class Lane4(TollBar bar) : TollLane(bar);

[Path<Toll>("lane5")]
public sealed class Lane5(TollBar bar) : TollLane(bar);

[Path<Toll>("lane6")]
public sealed class Lane6(TollBar bar) : TollLane(bar);

[Path<Toll>("lane7")]
public sealed class Lane7(TollBar bar) : TollLane(bar);

[Path<Toll>("lane8")]
public sealed class Lane8(TollBar bar) : TollLane(bar);

[Path<Toll>("lane9")]
public sealed class Lane9(TollBar bar) : TollLane(bar);

[Path<Toll>("lane10")]
public sealed class Lane10(TollBar bar) : TollLane(bar);

[Path<Toll>("lane11")]
public sealed class Lane11(TollBar bar) : TollLane(bar);

[Path<Toll>("lane12")]
public sealed class Lane12(TollBar bar) : TollLane(bar);

[Path<Toll>("lane13")]
public sealed class Lane13(TollBar bar) : TollLane(bar);

[Path<Toll>("lane14")]
public sealed class Lane14(TollBar bar) : TollLane(bar);

[Path<Toll>("lane15")]
public sealed class Lane15(TollBar bar) : TollLane(bar);

[Path<Toll>("lane16")]
public sealed class Lane16(TollBar bar) : TollLane(bar);

[Path<Toll>("lane17")]
public sealed class Lane17(TollBar bar) : TollLane(bar);

[Path<Toll>("lane18")]
public sealed class Lane18(TollBar bar) : TollLane(bar);

[Path<Toll>("lane19")]
public sealed class Lane19(TollBar bar) : TollLane(bar);
