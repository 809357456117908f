package io.liverecord.internal.log;

import static io.liverecord.internal.log.TestPool.proxy;

import io.liverecord.internal.capture.Recorder;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.InjectionTarget;
import jakarta.enterprise.inject.spi.InjectionTargetFactory;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SharedCacheMode;
import jakarta.persistence.ValidationMode;
import jakarta.persistence.spi.PersistenceProvider;
import jakarta.persistence.spi.PersistenceUnitInfo;
import jakarta.persistence.spi.PersistenceUnitTransactionType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.jpa.HibernatePersistenceProvider;

/** Starts a resource-local persistence unit as a container would, with injection into the entity listener. */
final class TestUnit {
    private static final Logger HIBERNATE = Logger.getLogger("org.hibernate");

    private TestUnit() {}

    static EntityManagerFactory start(TestLog.Builder unit, DataSource source, Recorder recorder) {
        HIBERNATE.setLevel(Level.OFF);
        Map<String, Object> properties = new HashMap<>();
        properties.put("jakarta.persistence.bean.manager", beanManager(recorder));
        properties.put("eclipselink.weaving", "false");
        properties.put("eclipselink.logging.level", "OFF");
        properties.put("eclipselink.deploy-on-startup", "true");
        if (unit.generatesSchema) {
            properties.put("eclipselink.ddl-generation", "create-or-extend-tables");
            properties.put("hibernate.hbm2ddl.auto", "update");
            properties.put("hibernate.hbm2ddl.halt_on_error", "true");
        }
        properties.putAll(unit.properties);
        PersistenceProvider provider = unit.stack.isHibernate()
                ? new HibernatePersistenceProvider()
                : new org.eclipse.persistence.jpa.PersistenceProvider();
        return provider.createContainerEntityManagerFactory(info(unit, source), properties);
    }

    private static PersistenceUnitInfo info(TestLog.Builder unit, DataSource source) {
        String name = UUID.randomUUID().toString();
        Properties none = new Properties();
        return proxy(PersistenceUnitInfo.class, (self, method, arguments) -> switch (method.getName()) {
            case "getPersistenceUnitName", "toString" -> name;
            case "getTransactionType" -> PersistenceUnitTransactionType.RESOURCE_LOCAL;
            case "getNonJtaDataSource" -> source;
            case "getMappingFileNames" -> unit.mappingFiles;
            case "getManagedClassNames" ->
                unit.classes.stream().map(Class::getName).toList();
            case "getJarFileUrls" -> List.of();
            case "getPersistenceUnitRootUrl" ->
                TestUnit.class.getProtectionDomain().getCodeSource().getLocation();
            case "excludeUnlistedClasses" -> true;
            case "getSharedCacheMode" -> SharedCacheMode.DISABLE_SELECTIVE;
            case "getValidationMode" -> ValidationMode.NONE;
            case "getProperties" -> none;
            case "getPersistenceXMLSchemaVersion" -> "3.0";
            case "getClassLoader", "getNewTempClassLoader" -> TestUnit.class.getClassLoader();
            default -> null;
        });
    }

    /** Just the calls with which a provider makes a listener or a converter. */
    private static BeanManager beanManager(Recorder recorder) {
        return proxy(BeanManager.class, (self, method, arguments) -> switch (method.getName()) {
            case "createAnnotatedType" -> proxy(AnnotatedType.class, (type, getter, none) -> arguments[0]);
            case "getInjectionTargetFactory" ->
                proxy(
                        InjectionTargetFactory.class,
                        (factory, create, bean) -> target(((AnnotatedType<?>) arguments[0]).getJavaClass(), recorder));
            case "createCreationalContext" -> proxy(method.getReturnType(), (context, release, none) -> null);
            case "hashCode", "equals", "toString" -> method.invoke(recorder.getClass(), arguments);
            default -> throw new UnsupportedOperationException(method.getName());
        });
    }

    private static InjectionTarget<?> target(Class<?> type, Recorder recorder) {
        return proxy(InjectionTarget.class, (self, method, arguments) -> {
            if (!method.getName().equals("produce")) {
                return null;
            }
            Constructor<?> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            Object bean = constructor.newInstance();
            for (Field field : type.getDeclaredFields()) {
                if (field.getType() == Recorder.class) {
                    field.setAccessible(true);
                    field.set(bean, recorder);
                }
            }
            return bean;
        });
    }
}
