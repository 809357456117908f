package io.liverecord.testing;

import java.io.IOException;
import java.util.List;

/** {@link TestPostgres} for programs in other languages, by {@link LauncherCommands}. {@code --durable} turns fsync on. */
public final class PostgresLauncher {
    private PostgresLauncher() {}

    public static void main(String[] args) throws IOException {
        TestPostgres postgres = TestPostgres.create(List.of(args).contains("--durable"));
        Runtime.getRuntime().addShutdownHook(new Thread(postgres::close));
        TestPostgres.Database database = postgres.newDatabase();
        new LauncherCommands(postgres::start, postgres::stop, postgres::crash, () -> postgres.dropConnections(database))
                .serve(database.url());
    }
}
