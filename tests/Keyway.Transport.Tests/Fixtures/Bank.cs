using System.ComponentModel.DataAnnotations;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Keyway.Transport.Tests;

/// <summary>The schema of the behaviour that every transport shares.</summary>
[Schema]
public sealed partial class Bank;

public sealed record NewAccount([MinLength(2)] string Owner, [Range(0, 1000)] decimal Deposit, string[]? Tags = null);

public sealed record Account(int Id, string Owner, decimal Balance);

public sealed record Shortfall(decimal Missing);

public sealed record Statement(int Page, Message<Bank, Statement>? Next);

/// <summary>What the handlers saw, for tests to wait on.</summary>
public sealed class Witness
{
    private readonly Channel<string> _seen = Channel.CreateUnbounded<string>();

    public void Saw(string what) => _seen.Writer.TryWrite(what);

    public Task<string> NextAsync() => _seen.Reader.ReadAsync().AsTask().Soon();

    public async Task WaitUntilCancelledAsync(CancellationToken cancellation)
    {
        Saw("waiting");
        try
        {
            await Task.Delay(Timeout.Infinite, cancellation);
        }
        finally
        {
            Saw("cancelled");
        }
    }
}

/// <summary>A scoped service.</summary>
public sealed class Ledger : IDisposable
{
    private bool _isDisposed;

    public Guid Id
    {
        get => _isDisposed ? throw new ObjectDisposedException(nameof(Ledger)) : field;
    } = Guid.NewGuid();

    public void Dispose() => _isDisposed = true;
}

[Path<Bank>("accounts")]
public sealed class Accounts(Witness witness, Ledger ledger)
{
    [Http("POST", "/accounts", Status = 201)]
    [Next<Accounts>(nameof(Get), From = nameof(Account.Id))]
    public async Task<Account> Open(NewAccount account)
    {
        await Task.Yield();
        return new(7, account.Owner, account.Deposit);
    }

    [Http("GET", "/accounts/{id}")]
    [Failure("not_found", Status = 404)]
    public Account Get(int id) =>
        id == 7 ? new(7, "Owner", 5) : throw new FailureException("not_found", $"There is no account {id}.");

    [Failure<Shortfall>("overdrawn")]
    public void Withdraw(decimal amount) =>
        witness.Saw(
            amount <= 5
                ? "withdrawn"
                : throw new FailureException<Shortfall>("overdrawn", "Not enough.", new(amount - 5))
        );

    public string Transfer(int from, [Range(1, 9)] int to, string? note = "none") => $"{from}>{to} {note ?? "null"}";

    [Http("PUT", "/accounts/{id}/limit")]
    public string Limit(int id, decimal amount, [InHeader("Reason")] string reason, [InQuery] int days = 30) =>
        FormattableString.Invariant($"{id} {amount} {reason} {days}");

    public string Rename(Account account, string? owner = null) => owner ?? account.Owner;

    [Http("GET", "/accounts")]
    public string Search(string text = "all", int page = 1) => $"{text} {page}";

    public string Greet(string? name = "you") => name ?? "null";

    public string? Echo(string? text) => text;

    public int Sum(int[] numbers) => numbers.Sum();

    public Statement List(int page) => new(page, page < 3 ? new BankMessage.Accounts.List(page + 1) : null);

    public void Crash() => throw new InvalidOperationException("A secret.");

    public void Refuse(RefusalReason reason) => throw new RefusedException(reason, "Not now.");

    public Task Wait(CancellationToken cancellation) => witness.WaitUntilCancelledAsync(cancellation);

    public Guid Scope() => ledger.Id;

    public string? Trace() => Activity.Current?.TraceId.ToString();

    [Http("GET", "/accounts/changes")]
    public async IAsyncEnumerable<Account?> Watch(
        string ending,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        try
        {
            yield return new(1, ledger.Id == Guid.Empty ? "" : "line\nbreak", 1);
            await Task.Yield();
            yield return ledger.Id == Guid.Empty ? new(0, "", 0) : null;
            await (
                ending switch
                {
                    "failure" => throw new FailureException("closed", "The account was closed."),
                    "crash" => throw new InvalidOperationException("A secret."),
                    "never" => Task.Delay(Timeout.Infinite, cancellation),
                    _ => Task.CompletedTask,
                }
            );
        }
        finally
        {
            witness.Saw("stream ended");
        }
    }

    public async IAsyncEnumerable<SseItem<Account>> Follow([InHeader("Last-Event-ID")] string after, string type)
    {
        await Task.Yield();
        yield return new(Get(7), type) { EventId = after + "1", ReconnectionInterval = TimeSpan.FromSeconds(2) };
        yield return new(Get(7));
    }

    [InProcess]
    public void Audit() => witness.Saw("audited");
}

[Path<Bank>("accounts")]
[Events]
public interface IAccountEvents
{
    void Closed(Account account);
}

public sealed class Clerk(Witness witness) : IAccountEvents
{
    public void Closed(Account account) => witness.Saw($"closed {account.Id}");
}
