package io.liverecord.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

/** What a launcher can do to its server. */
record LauncherCommands(Runnable start, Runnable stop, Runnable crash, Runnable dropConnections) {
    /** Prints the URL, then takes one command a line and answers {@code ok} when it is done, until standard input ends. */
    void serve(String url) throws IOException {
        System.out.println(url);
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String command = commands.readLine(); command != null; command = commands.readLine()) {
            switch (command) {
                case "start" -> start.run();
                case "stop" -> stop.run();
                case "crash" -> crash.run();
                case "restart" -> {
                    stop.run();
                    start.run();
                }
                case "drop-connections" -> dropConnections.run();
                default ->
                    throw new IllegalArgumentException(
                            "Unknown command '" + command + "'. Use start, stop, crash, restart or drop-connections.");
            }
            System.out.println("ok");
        }
    }
}
