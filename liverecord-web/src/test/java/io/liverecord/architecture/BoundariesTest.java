package io.liverecord.architecture;

import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.liverecord.internal.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundariesTest {
    private static final String INTERNAL = "io.liverecord.internal";
    private static final String[] PUBLIC_PACKAGES = {"io.liverecord", "io.liverecord.spi", "io.liverecord.test"};
    private static final String[] WEB_TYPES = {
        "jakarta.servlet..", "jakarta.websocket..", "jakarta.ws.rs..", "jakarta.faces.."
    };

    private static final JavaClasses CDI = module("cdi");
    private static final JavaClasses EJB = module("ejb");
    private static final List<JavaClasses> MODULES = List.of(CDI, EJB, module("web"), module("test"));

    @Test
    void cdiKnowsNoEjbOrWebTypes() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jakarta.ejb..")
                .check(CDI);
        noClasses().should().dependOnClassesThat().resideInAnyPackage(WEB_TYPES).check(CDI);
    }

    @Test
    void ejbKnowsNoWebTypes() {
        noClasses().should().dependOnClassesThat().resideInAnyPackage(WEB_TYPES).check(EJB);
    }

    @Test
    void eachClassIsInAPublicPackageOrAnInternalOne() {
        MODULES.forEach(classes()
                .should()
                .resideInAnyPackage(PUBLIC_PACKAGES)
                .orShould()
                .resideInAPackage(INTERNAL + "..")::check);
    }

    @ParameterizedTest
    @CsvSource({
        "database.postgresql, Databases",
        "database.mariadb, Databases",
        "database.h2, Databases",
        "ear.payara, EarUnits",
        "ear.wildfly, EarUnits",
        "ear.liberty, EarUnits",
        "server.payara, Servers",
        "server.wildfly, Servers",
        "server.liberty, Servers",
        "pool.payara, Eviction",
        "pool.wildfly, Eviction"
    })
    void onlyItsChooserKnowsAVendorsFolder(String folder, String chooser) {
        String vendor = INTERNAL + "." + folder;

        assertThat(MODULES.stream()
                        .flatMap(JavaClasses::stream)
                        .filter(type -> !type.getPackageName().equals(vendor))
                        .filter(type -> type.getDirectDependenciesFromSelf().stream()
                                .anyMatch(used ->
                                        used.getTargetClass().getPackageName().equals(vendor)))
                        .map(JavaClass::getSimpleName))
                .containsExactly(chooser);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "orm/eclipselink; \"(org\\\\?\\.eclipse\\\\?\\.persistence|eclipselink\\.|_persistence_)|import org.eclipse.persistence",
                "orm/hibernate; \"(org\\\\?\\.)?hibernate\\\\?\\.|_hibernate_|import org.hibernate",
                "database; \"(?!.0000)[0-9][0-9A-Z]{2}[0-9]{2}\"|\"org.(postgresql|mariadb|h2)|\\bpg_[a-z]",
                "server|pool|ear; \"(org.glassfish|io.undertow|com.ibm|io.openliberty|com.sun.(gjc|enterprise)|org.jboss.as|org.jboss.jca|org.apache.catalina)"
            })
    void aVendorsNamesAndSqlStatesStayInItsFolders(String folders, String names) throws IOException {
        Pattern pattern = Pattern.compile(names);
        List<String> naming = new ArrayList<>();
        for (String module : List.of("cdi", "ejb", "web")) {
            try (Stream<Path> files = Files.walk(Path.of("../liverecord-" + module + "/src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    if (pattern.matcher(Files.readString(file)).find()) {
                        naming.add(file.toString().replace('\\', '/'));
                    }
                }
            }
        }

        assertThat(naming).isNotEmpty().allMatch(file -> file.matches(".*/internal/(" + folders + ")/.*"));
    }

    @Test
    void noClassKnowsAProvidersFolder() {
        for (String provider : List.of("eclipselink", "hibernate")) {
            String folder = INTERNAL + ".orm." + provider;
            MODULES.forEach(noClasses()
                    .that()
                    .resideOutsideOfPackage(folder)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(folder)::check);
        }
    }

    @Test
    void internalPackagesHaveNoCycles() {
        // The modules depend on each other in one direction, so a cycle would lie within one.
        Stream.of(CDI, EJB, module("web"))
                .forEach(slices().matching(INTERNAL + ".(**)").should().beFreeOfCycles()::check);
    }

    @Test
    void noPackageIsSplitOverModules() {
        assertThat(MODULES.stream()
                        .flatMap(module ->
                                module.stream().map(JavaClass::getPackageName).distinct()))
                .doesNotHaveDuplicates();
    }

    @Test
    void publicTypesExposeNoInternalOnes() {
        List<JavaClass> api = MODULES.stream()
                .flatMap(JavaClasses::stream)
                .filter(type -> List.of(PUBLIC_PACKAGES).contains(type.getPackageName()) && isExposed(type))
                .toList();

        assertThat(api).isNotEmpty();
        assertThat(api.stream().flatMap(BoundariesTest::leaks)).isEmpty();
    }

    @Test
    void aLeakInATypeArgumentIsFound() {
        assertThat(leaks(new ClassFileImporter().importClass(Leaking.class))).hasSize(1);
    }

    public interface Leaking {
        Set<? extends List<Refusal>> refusals();
    }

    private static Stream<String> leaks(JavaClass type) {
        Stream<JavaClass> declared = Stream.of(
                        type.getSuperclass().stream(), type.getInterfaces().stream(), type.getTypeParameters().stream())
                .flatMap(types -> types)
                .flatMap(each -> each.getAllInvolvedRawTypes().stream());
        Stream<JavaClass> used =
                type.getMembers().stream().filter(BoundariesTest::isExposed).flatMap(BoundariesTest::signature);
        return Stream.concat(declared, used)
                .filter(each -> each.getName().startsWith(INTERNAL))
                .map(each -> type.getName() + " exposes " + each.getName());
    }

    private static Stream<JavaClass> signature(JavaMember member) {
        List<JavaClass> thrown = member instanceof JavaCodeUnit code ? code.getExceptionTypes() : List.of();
        return Stream.concat(member.getAllInvolvedRawTypes().stream(), thrown.stream());
    }

    private static boolean isExposed(HasModifiers element) {
        return element.getModifiers().contains(PUBLIC) || element.getModifiers().contains(PROTECTED);
    }

    private static JavaClasses module(String name) {
        return new ClassFileImporter().importPath("../liverecord-" + name + "/target/classes");
    }
}
