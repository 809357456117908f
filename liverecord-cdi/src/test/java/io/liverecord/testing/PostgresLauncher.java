package io.liverecord.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;

/**
 * {@link TestPostgres} for programs in other languages. Prints a new database's JDBC URL, then takes one command a
 * line and answers {@code ok} when it is done. The server ends with standard input. {@code --durable} turns fsync on.
 */
public final class PostgresLauncher {
    private PostgresLauncher() {}

    public static void main(String[] args) throws IOException {
        TestPostgres postgres = TestPostgres.create(List.of(args).contains("--durable"));
        Runtime.getRuntime().addShutdownHook(new Thread(postgres::close));
        TestPostgres.Database database = postgres.newDatabase();
        System.out.println(database.url());

        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String command = commands.readLine(); command != null; command = commands.readLine()) {
            switch (command) {
                case "start" -> postgres.start();
                case "stop" -> postgres.stop();
                case "crash" -> postgres.crash();
                case "restart" -> postgres.restart();
                case "drop-connections" -> postgres.dropConnections(database);
                default ->
                    throw new IllegalArgumentException(
                            "Unknown command '" + command + "'. Use start, stop, crash, restart or drop-connections.");
            }
            System.out.println("ok");
        }
    }
}
