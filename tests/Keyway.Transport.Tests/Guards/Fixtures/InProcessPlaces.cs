namespace Keyway.Transport.Tests.Guards;

// Each action of the path "local" is kept in process, and is named for the place of its one guard.

[Path<Castle>("local")]
public sealed class LocalMethod(Visits visits)
{
    [InProcess]
    public void OnMethod() => visits.Add();
}

[InProcess]
[Path<Castle>("local")]
public sealed class LocalClass(Visits visits)
{
    public void OnPathClass() => visits.Add();
}

[InProcess]
[Path<Castle>("local")]
public interface ILocalPath
{
    void OnPathInterface();
}

[InProcess]
public abstract class LocalBase;

[Path<Castle>("local")]
public sealed class LocalSubclass(Visits visits) : LocalBase
{
    public void OnBaseClass() => visits.Add();
}

[InProcess]
public interface ILocalBase
{
    void OnBaseInterface();
}

[Path<Castle>("local")]
public interface ILocalHeir : ILocalBase;

[InProcess]
public interface ILocalMarker;

[Path<Castle>("local")]
public interface ILocalMarkedPath : ILocalMarker
{
    void OnEmptyBaseInterface();
}

/// <summary>Implements the path interfaces of this file. It has no guard of its own.</summary>
public sealed class LocalPorter(Visits visits) : ILocalPath, ILocalHeir, ILocalMarkedPath
{
    public void OnPathInterface() => visits.Add();

    public void OnBaseInterface() => visits.Add();

    public void OnEmptyBaseInterface() => visits.Add();
}

[Path<Castle>("local")]
public sealed class LocalMarkedClass(Visits visits) : ILocalMarker
{
    public void OnMarkerInterface() => visits.Add();
}

public interface ILocalContract<in TContent>
{
    [InProcess]
    void OnInterfaceMethod();

    [InProcess]
    void OnGenericInterfaceMethod(TContent content);
}

[Path<Castle>("local")]
public sealed class LocalContractor(Visits visits) : ILocalContract<Parcel>
{
    public void OnInterfaceMethod() => visits.Add();

    public void OnGenericInterfaceMethod(Parcel content) => visits.Add();
}

public abstract class LocalTemplate
{
    [InProcess]
    public abstract void OnOverriddenMethod();
}

[Path<Castle>("local")]
public sealed class LocalOverride(Visits visits) : LocalTemplate
{
    public override void OnOverriddenMethod() => visits.Add();
}

[InProcess]
public static class LocalFeature
{
    [Path<Castle>("local")]
    public sealed class Enclosed(Visits visits)
    {
        public void OnEnclosingClass() => visits.Add();
    }
}

[InProcess]
public record LocalParcel;

public sealed record LocalParcelHeir : LocalParcel;

public sealed record LocalMarkedParcel : ILocalMarker;

[Path<Castle>("local")]
public sealed class LocalSignatures(Visits visits)
{
    public void OnContent(LocalParcel content) => visits.Add();

    public void OnContentBase(LocalParcelHeir content) => visits.Add();

    public void OnContentMarker(LocalMarkedParcel content) => visits.Add();

    public void OnListItem(List<LocalParcel> content) => visits.Add();

    public void OnArrayItem(LocalParcel[] content) => visits.Add();

    public Task<LocalParcel> OnResult()
    {
        visits.Add();
        return Task.FromResult(new LocalParcel());
    }
}

[Path<Castle>("local")]
[Events]
public interface ILocalEvents
{
    [InProcess]
    void OnEvent();
}

public sealed class LocalSubscriber(Visits visits) : ILocalEvents
{
    public void OnEvent() => visits.Add();
}

/// <summary>A schema that has the guard itself.</summary>
[InProcess]
[Schema]
public sealed partial class LocalTower;

[Path<LocalTower>("local")]
public sealed class LocalTowerRoom(Visits visits)
{
    public void OnSchema() => visits.Add();
}
