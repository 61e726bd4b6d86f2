using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Keyway.Transport.Tests;

/// <summary>The system's nginx in front of a site, with no setting of the proxy but its target.</summary>
internal sealed class Nginx : IDisposable
{
    private readonly Scratch _folder;
    private readonly Process _process;

    private Nginx(string program, Uri target)
    {
        int port = FindFreePort();
        _folder = new Scratch();
        string configuration = _folder.Write(
            "nginx.conf",
            $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            error_log stderr notice;
            events { }
            http {
                access_log off;
                client_body_temp_path body;
                proxy_temp_path proxy;
                fastcgi_temp_path fastcgi;
                uwsgi_temp_path uwsgi;
                scgi_temp_path scgi;
                server {
                    listen 127.0.0.1:{{port}};
                    location / { proxy_pass {{target}}; }
                }
            }
            """
        );
        _process = Process.Start(Command.Describe(program, ["-p", _folder.Root, "-e", "stderr", "-c", configuration]))!;
        Client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}") };
    }

    public HttpClient Client { get; }

    public static async Task<Nginx> StartAsync(Site target)
    {
        var nginx = new Nginx(Needs.Program("nginx"), target.Address);
        try
        {
            await nginx.WaitUntilListeningAsync().Soon();
            return nginx;
        }
        catch
        {
            nginx.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        Client.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _folder.Dispose();
    }

    private static int FindFreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    // nginx writes this file once it has its port.
    private async Task WaitUntilListeningAsync()
    {
        while (!File.Exists(_folder.PathOf("nginx.pid")))
        {
            if (_process.HasExited)
            {
                Assert.Fail(await _process.StandardError.ReadToEndAsync());
            }

            await Task.Delay(10);
        }
    }
}
