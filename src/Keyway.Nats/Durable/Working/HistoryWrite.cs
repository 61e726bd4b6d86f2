namespace Keyway.Nats;

/// <summary>How an attempt to store a <see cref="DeliveryRecord"/> has ended.</summary>
internal enum HistoryWrite
{
    Stored,

    /// <summary>The history is out of reach just now, and may take the message's next record.</summary>
    Unanswered,

    /// <summary>The history takes no records, or the record is only a guess.</summary>
    Refused,
}
