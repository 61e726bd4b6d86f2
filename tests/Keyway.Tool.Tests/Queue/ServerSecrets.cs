using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using NATS.NKeys;

namespace Keyway.Tool.Tests.Queue;

/// <summary>Makes throwaway certificates and credentials for a test's own server.</summary>
internal static class ServerSecrets
{
    private const string NoLimits = """ "subs": -1, "data": -1, "payload": -1 """;

    /// <summary>Writes a certificate for loopback that is its own authority, and its key.</summary>
    public static (string Certificate, string Key) WriteCertificate(Scratch folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());

        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        return (
            folder.Write("cert.pem", certificate.ExportCertificatePem()),
            folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem())
        );
    }

    /// <summary>Gives the configuration of a server that trusts an operator, and a user's creds file.</summary>
    public static (string Configuration, string Creds) CreateOperator()
    {
        using KeyPair owner = KeyPair.CreatePair(PrefixByte.Operator);
        using KeyPair system = KeyPair.CreatePair(PrefixByte.Account);
        using KeyPair account = KeyPair.CreatePair(PrefixByte.Account);
        using KeyPair user = KeyPair.CreatePair(PrefixByte.User);

        const string Limits = $$""" "limits": { {{NoLimits}}, "conn": -1, "disk_storage": -1 } """;
        string configuration = $$"""
            operator: {{Jwt(owner, owner, """ "type": "operator" """)}}
            system_account: {{system.GetPublicKey()}}
            resolver: MEMORY
            resolver_preload {
              {{system.GetPublicKey()}}: {{Jwt(owner, system, """ "type": "account" """)}}
              {{account.GetPublicKey()}}: {{Jwt(owner, account, $""" "type": "account", {Limits} """)}}
            }
            """;
        string creds = $"""
            -----BEGIN NATS USER JWT-----
            {Jwt(account, user, $""" "type": "user", {NoLimits} """)}
            ------END NATS USER JWT------
            -----BEGIN USER NKEY SEED-----
            {user.GetSeed()}
            ------END USER NKEY SEED------
            """;
        return (configuration, creds);
    }

    private static string Jwt(KeyPair issuer, KeyPair subject, string members)
    {
        // The server knows a JWT by its first bytes, so the header has no spaces.
        string header = Encode("""{"typ":"JWT","alg":"ed25519-nkey"}""");
        string claims = Encode(
            $$"""
            { "iss": "{{issuer.GetPublicKey()}}", "sub": "{{subject.GetPublicKey()}}", "iat": 1,
              "nats": { "version": 2, {{members}} } }
            """
        );
        byte[] signature = new byte[64];
        issuer.Sign(Encoding.ASCII.GetBytes($"{header}.{claims}"), signature);
        return $"{header}.{claims}.{Base64Url.EncodeToString(signature)}";
    }

    private static string Encode(string json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json));
}
