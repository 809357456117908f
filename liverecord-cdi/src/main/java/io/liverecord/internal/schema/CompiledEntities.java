package io.liverecord.internal.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the live entities, and the naming setting, from a build's folders and jars. */
public final class CompiledEntities {
    private static final String CONFIG = "META-INF/microprofile-config.properties";
    private static final String MARK = "L" + LiveRecord.class.getName().replace('.', '/') + ";";
    private static final String ENTITY_MARK = "Ljakarta/persistence/Entity;";
    private static final Pattern POLICY_MARK = Pattern.compile("io/liverecord/(RecordPolicy|WritePolicy|NamedScope)");

    private final List<String> entityNames = new ArrayList<>();
    private final List<String> policyNames = new ArrayList<>();
    private final Properties config = new Properties();
    private boolean anyLive;

    private CompiledEntities() {}

    /** The declarations for the entities in these folders and jars. */
    public static String declarations(List<Path> roots) throws IOException {
        CompiledEntities found = new CompiledEntities();
        List<URL> urls = new ArrayList<>();
        for (Path root : roots) {
            found.scanFolderOrJar(root);
            urls.add(root.toUri().toURL());
        }
        if (!found.anyLive) {
            throw new IllegalArgumentException("No class in " + roots + " has @LiveRecord. Compile first, and name the"
                    + " folder or jar that holds the entities.");
        }
        String key = Setting.NAMING.key();
        Settings settings = Settings.of(Map.of(key, System.getProperty(key, found.config.getProperty(key, ""))));
        try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), LiveRecord.class.getClassLoader())) {
            List<Class<?>> classes = new ArrayList<>();
            for (String name : found.entityNames) {
                classes.add(Class.forName(name, false, loader));
            }
            return Declarations.of(Models.ofAnnotated(classes, settings), found.policies(loader));
        } catch (ClassNotFoundException | NoClassDefFoundError missing) {
            throw new IllegalArgumentException(
                    "An entity cannot be loaded (" + missing + "). Name the root of the classes, and put the"
                            + " application's dependencies on the class path.",
                    missing);
        }
    }

    /** None if one cannot be loaded. Scopes are then left unchecked, rather than checked against half a list. */
    private List<Class<?>> policies(ClassLoader loader) {
        List<Class<?>> policies = new ArrayList<>();
        try {
            for (String name : policyNames) {
                Class<?> type = Class.forName(name, false, loader);
                // Listing the methods loads the classes in their signatures.
                if (RecordPolicy.class.isAssignableFrom(type) && type.getMethods().length > 0) {
                    policies.add(type);
                }
            }
        } catch (ClassNotFoundException | LinkageError missing) {
            System.getLogger(CompiledEntities.class.getName())
                    .log(Level.WARNING, "A policy cannot be loaded (" + missing + "), so scopes are not declared.");
            return List.of();
        }
        return policies;
    }

    private void scanFolderOrJar(Path root) throws IOException {
        if (Files.isDirectory(root)) {
            scan(root);
        } else if (Files.isRegularFile(root) && root.toString().endsWith(".jar")) {
            try (FileSystem jar = FileSystems.newFileSystem(root)) {
                scan(jar.getPath("/"));
            }
        } else {
            throw new IllegalArgumentException(root + " is neither a folder of classes nor a jar. Compile first.");
        }
    }

    private void scan(Path root) throws IOException {
        if (Files.exists(root.resolve(CONFIG))) {
            try (InputStream in = Files.newInputStream(root.resolve(CONFIG))) {
                config.load(in);
            }
        }
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                // By the constant pool, so that no other class is loaded: its dependencies may not be here.
                String bytes = Files.readString(file, ISO_8859_1);
                String name = root.relativize(file)
                        .toString()
                        .replaceAll("\\.class$", "")
                        .replaceAll("[/\\\\]", ".");
                if (POLICY_MARK.matcher(bytes).find()) {
                    policyNames.add(name);
                }
                if (bytes.contains(ENTITY_MARK)) {
                    anyLive |= bytes.contains(MARK);
                    entityNames.add(name);
                }
            }
        }
    }
}
