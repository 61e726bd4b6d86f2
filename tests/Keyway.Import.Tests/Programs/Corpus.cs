using System;
using System.Collections.Generic;
using System.Linq;
using System.Net.Http;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading;
using System.Threading.Tasks;
using ApideckCrmApi;
using Keyway;
using Readme30ParametersStyleApi;
using Pets = Readme30PetstoreApi;
using Petstore = Readme30PetstoreApi.Readme30Petstore;
using Trains = Readme31TrainTravelApi;
using TrainTravel = Readme31TrainTravelApi.Readme31TrainTravel;

if (args is ["actions"])
{
    foreach (
        IGrouping<string, Type> document in typeof(Verdicts)
            .Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(SchemaAttribute)))
            .GroupBy(type => type.Namespace![..^"Api".Length])
    )
    {
        Console.WriteLine(
            $"{document.Key} {document.Sum(schema => (int)typeof(Verdicts).GetMethod(nameof(Verdicts.CountActions))!.MakeGenericMethod(schema).Invoke(null, null)!)}"
        );
    }

    return;
}

if (args is ["links"])
{
    Link[] links = [.. SchemaInfo.Of<ApideckCrm>().Actions.SelectMany(action => action.Links)];
    Console.WriteLine($"{links.Length} links, {links.Count(link => link.From is not null)} bound");
    var asked = new LeadsOneRequest
    {
        Id = "l1",
        XApideckAppId = "app",
        XApideckConsumerId = "consumer",
    };
    var lead = new GetLeadResponse
    {
        StatusCode = 200,
        Status = "OK",
        Service = "",
        Resource = "",
        Operation = "",
        Data = new() { Name = "a", CompanyId = "c1" },
    };
    ApideckCrmMessage.Companies.One company = ApideckCrm.Leads.One.CompanyFrom(lead, asked)!;
    Console.WriteLine($"{company.Key} {company.Content.Id} for {company.Content.XApideckConsumerId}");
    Console.WriteLine(ApideckCrm.Leads.One.OwnerFrom(lead, asked) is null ? "no owner" : "an owner");
    return;
}

using var verdicts = new Verdicts();
using var http = new HttpClient(verdicts)
{
    BaseAddress = new(args[1]),
    DefaultRequestHeaders = { { "Authorization", "Bearer a" }, { "api_key", "a" } },
};
await (
    args[0] switch
    {
        "petstore" => PetstoreAsync(http.CreateDispatcher<Petstore>()),
        "trains" => TrainsAsync(http.CreateDispatcher<TrainTravel>()),
        _ => StylesAsync(http.CreateDispatcher<Readme30ParametersStyle>()),
    }
);
Console.WriteLine("ok");

async Task PetstoreAsync(Dispatcher<Petstore> store)
{
    Pets.Pet pet = await store.SendAsync(Petstore.Pet.GetPetById, 7);
    Expect("doggie", pet.Name);
    Expect(
        Pets.PetStatus.Available,
        (
            await store.SendAsync(
                Petstore.Pet.FindPetsByStatus,
                new() { Status = [Pets.PetStatus.Sold, Pets.PetStatus.Pending] }
            )
        )[0].Status
    );
    await store.SendAsync(
        Petstore.Pet.UploadFile,
        new()
        {
            PetId = 7,
            Body = new() { AdditionalMetadata = "a", File = new([1, 2], "image/png", "a.png") },
        }
    );
    Pets.Order order = await store.SendAsync(
        Petstore.Store.PlaceOrder,
        new()
        {
            PetId = 7,
            ShipDate = DateTimeOffset.UnixEpoch,
            Status = Pets.OrderStatus.Placed,
        }
    );
    Expect(Pets.OrderStatus.Placed, order.Status);
    Expect(true, (await store.SendAsync(Petstore.Store.GetInventory)).Count > 0);
    await store.SendAsync(
        Petstore.User.CreateUsersWithArrayInput,
        [await store.SendAsync(Petstore.User.GetUserByName, "a b")]
    );
    Expect("string", await store.SendAsync(Petstore.User.LoginUser, new() { Username = "a", Password = "b&c" }));

    // The document gives these no success, so Prism answers with the first declared error.
    await FailsAsync("method_not_allowed", async () => await store.SendAsync(Petstore.Pet.AddPet, pet));
    await FailsAsync("method_not_allowed", async () => await store.SendAsync(
            Petstore.Pet.UpdatePetWithForm,
            new()
            {
                PetId = 7,
                Body = new() { Name = "a b", Status = "sold" },
            }
        ));
    await FailsAsync("bad_request", async () =>
        await store.SendAsync(Petstore.Pet.DeletePet, new() { PetId = 7, ApiKey = "a" })
    );

    await ObjectsAsync(async () =>
        await store.SendAsync(Petstore.Pet.FindPetsByStatus, new() { Status = [new("lost")] })
    );
}

async Task TrainsAsync(Dispatcher<TrainTravel> trains)
{
    Trains.Station[] stations = (await trains.SendAsync(TrainTravel.Stations.GetStations)).Data!;
    Expect("Berlin Hauptbahnhof", stations[0].Name);
    Trains.Trip trip = (
        await trains.SendAsync(
            TrainTravel.Trips.GetTrips,
            new()
            {
                Origin = stations[0].Id,
                Destination = stations[1].Id,
                Date = DateTimeOffset.UnixEpoch,
                Dogs = true,
            }
        )
    ).Data![0];
    Guid booking = (
        await trains.SendAsync(
            TrainTravel.Bookings.CreateBooking,
            new()
            {
                TripId = trip.Id,
                PassengerName = "A",
                HasDog = true,
            }
        )
    ).Id!.Value;
    Expect(booking, (await trains.SendAsync(TrainTravel.Bookings.GetBooking, booking)).Id);
    Expect(2, (await trains.SendAsync(TrainTravel.Bookings.GetBookings)).Data!.Length);

    var account = new Trains.BankAccount
    {
        Name = "A",
        Number = "1",
        AccountType = new("individual"),
        BankName = "B",
        Country = "gb",
    };
    var paid = await trains.SendAsync(
        TrainTravel.Payments.CreateBookingPayment,
        new()
        {
            BookingId = booking,
            Body = new()
            {
                Amount = 5,
                Currency = new("eur"),
                Source = account,
            },
        }
    );
    Expect("card", paid.Source!.Match(card => "card", bankAccount => "account"));
    await trains.SendAsync(TrainTravel.Bookings.DeleteBooking, booking);

    http.DefaultRequestHeaders.Add("Prefer", "code=404");
    Expect(
        "Not Found",
        (
            (FailureException<Trains.Problem>)
                await FailsAsync("not_found", async () =>
                    await trains.SendAsync(TrainTravel.Bookings.GetBooking, booking)
                )
        )
            .Details
            .Title
    );
    http.DefaultRequestHeaders.Remove("Prefer");

    await ObjectsAsync(async () =>
        await trains.SendAsync(
            TrainTravel.Payments.CreateBookingPayment,
            new()
            {
                BookingId = booking,
                Body = new() { Amount = -5 },
            }
        )
    );
}

// Every operation takes a text, a list and an object, or some of them.
async Task StylesAsync(Dispatcher<Readme30ParametersStyle> styles)
{
    var serializer = new MessageSerializer<Readme30ParametersStyle>();
    foreach (ActionInfo action in SchemaInfo.Of<Readme30ParametersStyle>().Actions)
    {
        // In a multipart form, Prism reads no JSON part, no repeated part with no encoding, and no comma.
        string content = action.Method switch
        {
            "formDataStandard" => """{ "primitive": "blue" }""",
            "formDataFormNonExploded" => """{ "primitive": "blue", "array": ["blue"] }""",
            _ =>
                """{ "primitive": "blue", "array": ["blue", "black"], "object": { "name": "sky", "description": "clear", "foo": "a" } }""",
        };
        await styles.SendAsync(
            serializer.Read($$"""{ "name": "{{action.Name}}", "content": {{content}} }""").GetMessage()
        );
    }
}

static void Expect<T>(T expected, T actual)
{
    if (!EqualityComparer<T>.Default.Equals(expected, actual))
    {
        throw new InvalidOperationException($"Expected {expected}, but got {actual}.");
    }
}

static async Task<FailureException> FailsAsync(string code, Func<Task> call)
{
    try
    {
        await call();
    }
    catch (FailureException failure)
    {
        Expect(code, failure.Code);
        return failure;
    }

    throw new InvalidOperationException($"Expected the failure {code}.");
}

// Shows that Prism does check: a value that the types allow, and the document does not.
static async Task ObjectsAsync(Func<Task> call)
{
    try
    {
        await call();
    }
    catch (ArgumentException)
    {
        return;
    }

    throw new InvalidOperationException("Prism let a bad request through.");
}

/// <summary>Throws if Prism found fault with a request, which it says in a header whatever status it picks.</summary>
internal sealed class Verdicts() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    public static int CountActions<TSchema>()
        where TSchema : ISchema<TSchema>
    {
        var context = (JsonSerializerContext)
            typeof(TSchema).GetCustomAttribute<SchemaAttribute>()!.JsonContext!.GetProperty("Default")!.GetValue(null)!;
        foreach (
            Type type in typeof(TSchema)
                .Assembly.GetTypes()
                .Where(type => type.Namespace == typeof(TSchema).Namespace && type.GetMethod("<Clone>$") is not null)
        )
        {
            context.Options.GetTypeInfo(type);
        }

        // An operation's variants are further actions.
        return SchemaInfo
            .Of<TSchema>()
            .Actions.Count(action => !action.Attributes.OfType<HttpAttribute>().Any(http => http.ClientOnly));
    }

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        // Prism crashes on a comma in a path, which is how OpenAPI joins a list there (stoplightio/prism#2710).
        request.RequestUri = new(
            request.RequestUri!.GetLeftPart(UriPartial.Path).Replace(",", "%2C", StringComparison.Ordinal)
                + request.RequestUri.Query
        );
        HttpResponseMessage response = await base.SendAsync(request, cancellationToken);
        string violations = response.Headers.TryGetValues("sl-violations", out IEnumerable<string>? values)
            ? string.Concat(values)
            : "[]";
        return JsonElement
            .Parse(violations)
            .EnumerateArray()
            .Any(violation => violation.GetProperty("location")[0].GetString() == "request")
            ? throw new ArgumentException($"{request.Method} {request.RequestUri}: {violations}")
            : response;
    }
}
