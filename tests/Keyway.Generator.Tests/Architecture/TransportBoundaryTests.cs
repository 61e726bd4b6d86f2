using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Keyway.Generator.Tests;

/// <summary>Transports can see the runtime's internals, so these tests keep them from going around the gate.</summary>
public sealed class TransportBoundaryTests
{
    [Theory]
    [InlineData("Keyway.AspNetCore")]
    [InlineData("Keyway.JsonRpc")]
    [InlineData("Keyway.Nats")]
    public void A_server_reaches_handlers_only_through_the_gate(string transport)
    {
        HashSet<string> used = RuntimeMembersUsedBy(transport);

        Assert.Contains("Gate.AdmitAsync", used);
        Assert.Contains("Admission.RunAsync", used);
        Assert.DoesNotContain("Admission.Granted", used);
        Assert.DoesNotContain("Dispatcher.SendAsync", used);
        Assert.DoesNotContain("Dispatcher.get_Router", used);
        Assert.DoesNotContain("JsonDispatchExtensions.SendJsonAsync", used);
        Assert.DoesNotContain("Key.Invoke", used);
    }

    [Theory]
    [InlineData("Keyway.Http")]
    [InlineData("Keyway.JsonRpc")]
    [InlineData("Keyway.Nats")]
    public void A_transport_knows_no_other_transport(string transport)
    {
        IEnumerable<string> references = Assembly.Load(transport).GetReferencedAssemblies().Select(name => name.Name!);

        Assert.Equal(["Keyway"], references.Where(name => name.StartsWith("Keyway", StringComparison.Ordinal)));
    }

    /// <summary>
    /// The members of other assemblies that an assembly uses, as "Type.Member" with no type arguments.
    /// </summary>
    private static HashSet<string> RuntimeMembersUsedBy(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        MetadataReader metadata = file.GetMetadataReader();
        HashSet<string> used = [];
        foreach (MemberReference member in metadata.MemberReferences.Select(metadata.GetMemberReference))
        {
            EntityHandle owner = WithoutTypeArguments(metadata, member.Parent);
            if (owner.Kind == HandleKind.TypeReference)
            {
                string type = metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)owner).Name);
                used.Add($"{type.Split('`')[0]}.{metadata.GetString(member.Name)}");
            }
        }

        return used;
    }

    private static EntityHandle WithoutTypeArguments(MetadataReader metadata, EntityHandle type)
    {
        if (type.Kind != HandleKind.TypeSpecification)
        {
            return type;
        }

        BlobReader signature = metadata.GetBlobReader(
            metadata.GetTypeSpecification((TypeSpecificationHandle)type).Signature
        );
        if (signature.ReadSignatureTypeCode() != SignatureTypeCode.GenericTypeInstance)
        {
            return type;
        }

        // The next code tells a class from a struct, and the generic type follows it.
        signature.ReadSignatureTypeCode();
        return signature.ReadTypeHandle();
    }
}
