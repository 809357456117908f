package io.liverecord;

import io.liverecord.internal.schema.CompiledEntities;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The command that writes TypeScript declarations for an application's models. It needs no server and no database. */
public final class TypeGenerator {
    private TypeGenerator() {}

    /**
     * Reads {@code liverecord.naming} from the system properties, or else from the application's {@code
     * microprofile-config.properties}. A file that is up to date is left alone.
     *
     * @param arguments the file to write, then the folders or jars of compiled entities; by default {@code target/classes}
     */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length == 0 || !arguments[0].endsWith(".ts")) {
            throw new IllegalArgumentException("Usage: TypeGenerator <models.d.ts> [<folder of classes or jar>...]");
        }
        Path file = Path.of(arguments[0]).toAbsolutePath();
        List<Path> roots = Arrays.stream(arguments).skip(1).map(Path::of).toList();
        String declarations =
                CompiledEntities.declarations(roots.isEmpty() ? List.of(Path.of("target", "classes")) : roots);
        if (!Files.exists(file) || !Files.readString(file).equals(declarations)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, declarations);
        }
    }
}
