package io.cairn.app.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import io.cairn.Transaction;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The page in headless Chromium, which must be installed: nothing is downloaded. */
class PageTest {
  private static final String MARKUP = "<img src=x onerror=\"document.title='run'\">";

  @TempDir static Path folder;
  private static Served served;
  private static ChromeDriverService driver;
  private static RemoteWebDriver browser;

  @BeforeAll
  static void start() throws IOException {
    File chromium = onPath("chromium", "chromium-browser", "google-chrome");
    File chromedriver = onPath("chromedriver");
    assumeTrue(
        chromium != null && chromedriver != null,
        "the page is not tested: chromium and chromedriver are not on the PATH");
    served = new Served(folder, Served.READ_ONLY, Served.ROOMY);
    try (Transaction transaction = served.cairn.begin()) {
      Node hostile = NodeFactory.createURI("javascript:document.title='run'");
      transaction.add(
          hostile, RDFS.Nodes.label, NodeFactory.createLiteralString(MARKUP + " hostile"));
      transaction.add(hostile, RDFS.Nodes.seeAlso, hostile);
      transaction.update("INSERT { ?x a ex:Movie } WHERE { ?x a ex:Film }");
      transaction.update("INSERT DATA { ex:Titanic a ex:Romance }");
      transaction.commit();
    }
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // without which it does not start as root
    }
    driver =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(chromedriver)
            .usingAnyFreePort()
            .withTimeout(Duration.ofMinutes(1))
            .build();
    driver.start();
    browser = new RemoteWebDriver(driver.getUrl(), options, false);
    browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(20));
  }

  private static File onPath(String... names) {
    return Splitter.on(File.pathSeparator)
        .splitToStream(System.getenv("PATH"))
        .flatMap(place -> Stream.of(names).map(name -> new File(place, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElse(null);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
    }
    if (driver != null) {
      driver.stop();
    }
    if (served != null) {
      served.close();
    }
  }

  @BeforeEach
  void useADesktop() {
    browser.manage().window().setSize(new Dimension(1200, 900));
  }

  /** Waits for the element that a path leads to. */
  private static WebElement find(String xpath) {
    return browser.findElement(By.xpath(xpath));
  }

  private static List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  @Test
  void buildsATreeQueryByClicksAndKeepsItInTheUrl() {
    browser.get(served.url(""));
    find("//h1[starts-with(., 'Search')]");
    browser.switchTo().activeElement().sendKeys("space", Keys.ENTER);
    find("//h1[.='2 results']");
    assertThat(texts(".hits mark")).containsExactly("space", "space");

    find("//summary[span='year']").click();
    find("//a[span='1986']").click();
    find("//h1[.='1 result']");
    find("//a[@aria-label='Go to their director']").sendKeys(Keys.ENTER);
    find("//ol[@class='hits']//a[.='James Cameron']");
    find("//a[@aria-label='Go to what has them as director']").click();
    find("//h1[.='2 results']");
    browser.navigate().refresh();
    assertThat(texts(".hits a")).containsExactlyInAnyOrder("Aliens", "Titanic");

    find("//summary[.='This query as SPARQL']").click();
    find("//a[.='Open in the editor']").click();
    assertThat(texts("td")).containsExactlyInAnyOrder("ex:Aliens", "ex:Titanic");
    browser.navigate().back();
    browser.navigate().back();
    find("//ol[@class='hits']//a[.='James Cameron']");
  }

  @Test
  void showsWhatIsCloseAndOffersACorrection() {
    browser.get(served.url("", "q", "Titanik"));
    find("//h2[.='Close results']/following-sibling::ol/li[1]/a[.='Titanic']");
    assertThat(texts(".why").get(0)).containsIgnoringCase("has \"titanic\" for \"titanik\"");
    find("//p[@class='meant']/a[.='Titanic']").click();
    find("//h1[.='1 result']");
  }

  @Test
  void putsASecondNameForATypeAfterTheTypesThatDiffer() {
    browser.get(served.url(""));
    find("//section[h2='Types']");
    List<String> types = texts(".facets section:first-of-type a span");
    assertThat(types).contains("Film", "Movie");
    assertThat(types.get(1)).isEqualTo("Romance");
  }

  @Test
  void leadsByKeyboardFromASuggestionToAConnection() {
    browser.get(served.url("", "view", "status"));
    assertThat(find("//dt[.='Statements']/following-sibling::dd").getText()).isEqualTo("23");
    find("//body").sendKeys("/");
    browser.switchTo().activeElement().sendKeys("sigo");
    find("//ul[count(li)=1]/li[@role='option'][.='Sigourney Weaver']");
    browser.switchTo().activeElement().sendKeys(Keys.ARROW_DOWN, Keys.ENTER);
    find("//h1[.='Sigourney Weaver']");
    assertThat(texts(".links dd a")).containsExactlyInAnyOrder("Person", "Alien", "Aliens");

    find("//a[starts-with(., 'Find its connection')]").sendKeys(Keys.ENTER);
    find("//h1[.='How are they connected?']");
    browser.switchTo().activeElement().sendKeys("marines", Keys.ENTER);
    assertThat(texts(".answers li:first-child text"))
        .containsExactlyInAnyOrder("Sigourney Weaver", "starring", "Aliens");
  }

  @Test
  void runsWhatIsTypedInTheEditorAndShowsItsErrors() {
    browser.get(served.url("", "view", "sparql", "query", "ASK { ex:Alien a ex:Film"));
    assertThat(find("//*[@role='alert']").getText()).contains("Bad query");
    new Actions(browser)
        .click(find("//pre[contains(., 'ex:Alien')]"))
        .sendKeys(Keys.END, "}")
        .perform();
    find("//*[contains(@class, 'cm-bracket')][.='}']");
    new Actions(browser).keyDown(Keys.CONTROL).sendKeys(Keys.ENTER).keyUp(Keys.CONTROL).perform();
    find("//p[.='Yes']");
    assertThat(texts(".cm-keyword")).contains("ASK");
  }

  @Test
  void showsDataAsTextAndFitsAPhone() {
    browser.manage().window().setSize(new Dimension(375, 700));
    for (String url :
        List.of(
            served.url("", "q", "hostile"),
            served.url("", "entity", "javascript:document.title='run'"),
            served.url("", "view", "connect", "q", "hostile", "q", "onerror"),
            served.url("", "view", "sparql", "query", "SELECT * { ?s rdfs:label ?o }"))) {
      browser.get(url);
      find("//main//*[contains(text(), '<img src=x')]");
      assertThat(
              browser.executeScript(
                  "return document.querySelectorAll('main img, [href^=javascript]').length"))
          .as(url)
          .isEqualTo(0L);
      assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
          .as(url)
          .isEqualTo(true);
      assertThat(browser.getTitle()).isNotEqualTo("run");
    }
    assertThat(served.get("").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'")
        .doesNotContain("unsafe");
  }
}
