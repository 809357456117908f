package io.liverecord.it.harness;

import static java.util.stream.Collectors.joining;

import io.liverecord.it.harness.server.HarnessResource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.importer.ExplodedImporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/**
 * Describes a WAR as a user would build it: the three library jars, one persistence unit on a new database, and
 * JAX-RS under {@code api/}. It also holds the test accounts and {@link HarnessResource}.
 */
public final class TestWar {
    public static final String DATA_SOURCE = "java:app/jdbc/test";
    public static final String MAPPING_FILE = "<mapping-file>META-INF/liverecord-orm.xml</mapping-file>";
    private static final String SHARED_PACKAGE = "io.liverecord.it.app";

    private final String name;
    private final WebArchive archive;
    private final List<String> settings = new ArrayList<>();
    private final List<String> webXml = new ArrayList<>();
    private TestDatabase database = TestDatabase.create();
    private String units = unit("test", DATA_SOURCE, MAPPING_FILE, "create");
    private boolean xa;
    private boolean metadataComplete;

    private TestWar(String name) {
        this.name = name;
        archive = ShrinkWrap.create(WebArchive.class, name + ".war");
    }

    /** The name is the context root. Give each WAR of a run its own. */
    public static TestWar named(String name) {
        return new TestWar(name);
    }

    /** Every class under {@value #SHARED_PACKAGE}, and the settings of every properties file there. */
    static TestWar shared() {
        TestWar war = named("it").customise(archive -> archive.addPackages(true, SHARED_PACKAGE));
        for (String page : List.of("sign.jsp", "sign.xhtml")) {
            war.archive.addAsWebResource("io/liverecord/it/webapp/" + page, page);
        }
        war.archive.addAsWebInfResource("io/liverecord/it/webapp/ejb-jar.xml", "ejb-jar.xml");
        war.webXml("""
                <servlet><servlet-name>faces</servlet-name><servlet-class>jakarta.faces.webapp.FacesServlet</servlet-class></servlet>
                <servlet-mapping><servlet-name>faces</servlet-name><url-pattern>*.xhtml</url-pattern></servlet-mapping>
                """);
        Path folder =
                ServerFiles.ROOT.resolve("liverecord-web/target/test-classes/" + SHARED_PACKAGE.replace('.', '/'));
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(f -> f.toString().endsWith(".properties"))
                    .sorted()
                    .toList()) {
                war.settings.add(Files.readString(file));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return war;
    }

    /**
     * A {@code persistence-unit} element.
     *
     * @param elements mapping files, classes and so on, in the schema's order
     * @param schemaAction {@code create} or {@code none}
     */
    public static String unit(String name, String dataSource, String elements, String schemaAction) {
        return """
                <persistence-unit name="%s">
                  <jta-data-source>%s</jta-data-source>
                  %s
                  <properties>
                    <property name="jakarta.persistence.schema-generation.database.action" value="%s"/>
                  </properties>
                </persistence-unit>
                """.formatted(name, dataSource, elements, schemaAction);
    }

    /** Adds classes, with their nested ones. */
    public TestWar classes(Class<?>... classes) {
        return customise(war -> war.addClasses(classes));
    }

    public TestWar packageOf(Class<?> member) {
        return customise(war -> war.addPackage(member.getPackage()));
    }

    /** A line of microprofile-config.properties. */
    public TestWar setting(String key, Object value) {
        settings.add(key + "=" + value);
        return this;
    }

    /** Replaces the persistence unit with these, as from {@link #unit}. */
    public TestWar units(String... elements) {
        units = String.join("\n", elements);
        return this;
    }

    /** Uses an existing database for {@link #DATA_SOURCE}. */
    public TestWar database(TestDatabase existing) {
        database = existing;
        return this;
    }

    TestDatabase database() {
        return database;
    }

    /** Makes {@link #DATA_SOURCE} the driver's XA data source, whose statements are not recorded. */
    public TestWar xa() {
        xa = true;
        return this;
    }

    /** A further data source, on a new database. */
    public TestWar dataSource(String jndiName, boolean xa) {
        return webXml(TestDatabase.create().definition(jndiName, xa));
    }

    /** Adds elements to web.xml. */
    public TestWar webXml(String elements) {
        webXml.add(elements);
        return this;
    }

    public TestWar metadataComplete() {
        metadataComplete = true;
        return this;
    }

    public TestWar customise(Consumer<WebArchive> change) {
        change.accept(archive);
        return this;
    }

    String name() {
        return name;
    }

    WebArchive build() {
        ServerFiles.drivers().forEach(archive::addAsLibrary);
        return archive.addPackage(HarnessResource.class.getPackage())
                .addAsLibraries(library("cdi"), library("ejb"), library("web"), ServerFiles.dataSourceJar())
                .addAsResource(
                        new StringAsset(settings.stream().collect(joining("\n", "", "\n"))),
                        "META-INF/microprofile-config.properties")
                .addAsResource(persistenceXml(units), "META-INF/persistence.xml")
                .setWebXML(new StringAsset("""
                        <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="%s">
                        %s%s</web-app>
                        """.formatted(
                                metadataComplete, database.definition(DATA_SOURCE, xa), String.join("\n", webXml))));
    }

    static StringAsset persistenceXml(String units) {
        return new StringAsset("""
                <persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
                %s</persistence>
                """.formatted(units));
    }

    static JavaArchive library(String module) {
        Path classes = ServerFiles.ROOT.resolve("liverecord-" + module + "/target/classes");
        classes.toFile().mkdirs();
        return ShrinkWrap.create(ExplodedImporter.class, "liverecord-" + module + ".jar")
                .importDirectory(classes.toFile())
                .as(JavaArchive.class);
    }
}
