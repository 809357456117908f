package io.liverecord.it.harness;

import io.liverecord.it.harness.server.HarnessResource;
import io.liverecord.it.harness.server.TestAccounts;
import io.liverecord.it.harness.server.TestApplication;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** Describes an EAR as the manual lays it out, with no descriptor of LiveRecord's. Its WARs have the harness's resources. */
public final class TestEar {
    /** Where a jar goes. */
    public enum Place {
        LIB,
        EJB_MODULE,
        WAR
    }

    private final String name;
    private final TestDatabase database = TestDatabase.create();
    private final EnterpriseArchive ear;
    private final WebArchive war;
    private final List<String> modules = new ArrayList<>();

    private TestEar(String name) {
        this.name = name;
        ear = ShrinkWrap.create(EnterpriseArchive.class, name + ".ear");
        war = newWar(name);
    }

    /** The name is also the context root of the WAR that has liverecord-web. */
    public static TestEar named(String name) {
        return new TestEar(name);
    }

    /** A jar of the application, with these classes and their nested ones. */
    public static JavaArchive jar(String name, Class<?>... classes) {
        return ShrinkWrap.create(JavaArchive.class, name + ".jar").addClasses(classes);
    }

    /** Gives the jar a persistence.xml with these units, as from {@link TestWar#unit}. */
    public static JavaArchive withUnits(JavaArchive jar, String... units) {
        return jar.addAsManifestResource(TestWar.persistenceXml(String.join("\n", units)), "persistence.xml");
    }

    public static JavaArchive library(String module) {
        return TestWar.library(module);
    }

    public TestEar liveRecord(Place cdi, Place ejb, Place web) {
        return add(cdi, TestWar.library("cdi")).add(ejb, TestWar.library("ejb")).add(web, TestWar.library("web"));
    }

    public TestEar add(Place place, JavaArchive jar) {
        switch (place) {
            case LIB -> ear.addAsLibrary(jar);
            case WAR -> war.addAsLibrary(jar);
            case EJB_MODULE -> {
                ear.addAsModule(jar);
                modules.add("<module><ejb>" + jar.getName() + "</ejb></module>");
            }
        }
        return this;
    }

    public TestEar war(Consumer<WebArchive> change) {
        change.accept(war);
        return this;
    }

    /** A WAR without LiveRecord, at this context root. */
    public TestEar secondWar(String root, Class<?>... classes) {
        addWar(newWar(root).addClasses(classes), root);
        return this;
    }

    String name() {
        return name;
    }

    TestDatabase database() {
        return database;
    }

    EnterpriseArchive build() {
        addWar(war.addClasses(HarnessResource.class, TestApplication.class), name);
        // On WildFly an authentication mechanism holds for every WAR, so each must see it.
        ear.addAsLibrary(jar("accounts", TestAccounts.class));
        ServerFiles.drivers().forEach(ear::addAsLibrary);
        return ear.addAsLibrary(ServerFiles.dataSourceJar()).setApplicationXML(new StringAsset("""
                <application xmlns="https://jakarta.ee/xml/ns/jakartaee" version="10">
                %s%s</application>
                """.formatted(
                        String.join("\n", modules), database.definition(TestWar.DATA_SOURCE, false))));
    }

    private void addWar(WebArchive module, String root) {
        ear.addAsModule(module);
        modules.add("<module><web><web-uri>%s</web-uri><context-root>%s</context-root></web></module>"
                .formatted(module.getName(), root));
    }

    private static WebArchive newWar(String root) {
        return ShrinkWrap.create(WebArchive.class, root + "-web.war");
    }
}
