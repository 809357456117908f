package io.liverecord.testing;

import java.io.IOException;

/** {@link TestMariaDb} for programs in other languages, by {@link LauncherCommands}. The arguments go to the server. */
public final class MariaDbLauncher {
    private MariaDbLauncher() {}

    public static void main(String[] args) throws IOException {
        TestMariaDb mariaDb = TestMariaDb.create(args);
        Runtime.getRuntime().addShutdownHook(new Thread(mariaDb::close));
        String url = mariaDb.newDatabase();
        new LauncherCommands(mariaDb::start, mariaDb::stop, mariaDb::crash, () -> mariaDb.dropConnections(url))
                .serve(url);
    }
}
