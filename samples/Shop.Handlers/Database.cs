using Microsoft.Data.Sqlite;

namespace TeaShop;

/// <summary>One connection, for one scope. Values are passed as parameters $0, $1 and so on.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;

    public Database(string connection)
    {
        _connection = new SqliteConnection(connection);
        _connection.Open();
    }

    public void CreateIfMissing() =>
        Execute(
            """
            PRAGMA journal_mode = WAL;
            CREATE TABLE IF NOT EXISTS products (sku TEXT PRIMARY KEY, name TEXT NOT NULL, cents INTEGER NOT NULL, stock INTEGER NOT NULL);
            CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, sku TEXT NOT NULL, quantity INTEGER NOT NULL, cents INTEGER NOT NULL);
            CREATE TABLE IF NOT EXISTS parcels (order_id INTEGER PRIMARY KEY, stage INTEGER NOT NULL);
            INSERT OR IGNORE INTO products VALUES ('assam', 'Assam', 650, 10000), ('sencha', 'Sencha', 890, 10000), ('silver-needle', 'Silver Needle', 2400, 3);
            """
        );

    public SqliteTransaction BeginTransaction() => _connection.BeginTransaction();

    public void Execute(string sql, params object[] values)
    {
        using SqliteCommand command = Command(sql, values);
        command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values)
    {
        using SqliteCommand command = Command(sql, values);
        using SqliteDataReader reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public void Dispose() => _connection.Dispose();

    private SqliteCommand Command(string sql, object[] values)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value)));
        return command;
    }
}
