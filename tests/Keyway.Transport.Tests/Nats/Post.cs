using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests;

[Schema]
public sealed partial class Post;

public sealed record Letter(string Text);

[Path<Post>("letters")]
public interface ILetters
{
    string Send(Letter letter);

    string Stamp(int count);

    [Authorize]
    void Open();

    IAsyncEnumerable<int> Track();
}

[Path<Post>("* >.é")]
public interface IOddNames
{
    [Method(">")]
    string All();

    [Method("%3E")]
    string Escaped();
}

[Path<Post>("letters")]
[Events]
public interface ILetterEvents
{
    void Arrived(Letter letter);
}
