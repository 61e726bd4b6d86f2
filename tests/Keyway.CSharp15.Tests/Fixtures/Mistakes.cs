using System.Text.Json.Serialization;

namespace Keyway.CSharp15.Tests;

// The analyzers report some of these mistakes. The tests show that the runtime refuses them too.
#pragma warning disable KW0301, KW0404

[Schema]
public sealed partial class Mistakes;

[Path<Mistakes>]
public interface IMistakes
{
    void Loop(Ping ping);

    void Drive(Vehicle vehicle);
}

[Schema(JsonContext = typeof(ForgetfulJson))]
public sealed partial class Forgetful;

[Path<Forgetful>]
public interface IForgetful
{
    void Pet(Pet pet);

    void Light(Light light);

    void Animal(Animal animal);
}

[JsonSerializable(typeof(Pet))]
[JsonSerializable(typeof(Cat))]
[JsonSerializable(typeof(Animal))]
[JsonSerializable(typeof(Wolf))]
[JsonSerializable(typeof(Light))]
[JsonSerializable(typeof(Dark))]
internal sealed partial class ForgetfulJson : JsonSerializerContext;

[Schema]
public sealed partial class Vault;

[Path<Vault>]
public static class VaultActions
{
    public static int Unlock(Locked locked) => 1;

    public static int Enter(Door door) => 1;
}
