// A server for large files, in a process of its own so that a test can limit its heap and watch its temporary files.
using Keyway.Testing;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Services.AddLocker();
WebApplication app = builder.Build();
app.MapSchema<Locker>(options: new() { MaxFileSize = 2L * 1024 * 1024 * 1024 });
app.Run();
