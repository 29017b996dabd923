/* Built from js/ by `npm run build`. Do not edit. */
var Z=globalThis,re=t=>t,D=Z.trustedTypes,ae=D?D.createPolicy("lit-html",{createHTML:t=>t}):void 0,K="$lit$",y=`lit$${Math.random().toFixed(9).slice(2)}$`,X="?"+y,je=`<${X}>`,k=document,P=()=>k.createComment(""),I=t=>t===null||typeof t!="object"&&typeof t!="function",ee=Array.isArray,de=t=>ee(t)||typeof t?.[Symbol.iterator]=="function",Q=`[ 	
\f\r]`,O=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,le=/-->/g,ce=/>/g,w=RegExp(`>|${Q}(?:([^\\s"'>=/]+)(${Q}*=${Q}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),ue=/'/g,pe=/"/g,$e=/^(?:script|style|textarea|title)$/i,te=t=>(e,...s)=>({_$litType$:t,strings:e,values:s}),u=te(1),ct=te(2),ut=te(3),g=Symbol.for("lit-noChange"),c=Symbol.for("lit-nothing"),he=new WeakMap,T=k.createTreeWalker(k,129);function ve(t,e){if(!ee(t)||!t.hasOwnProperty("raw"))throw Error("invalid template strings array");return ae!==void 0?ae.createHTML(e):e}var me=(t,e)=>{let s=t.length-1,n=[],o,i=e===2?"<svg>":e===3?"<math>":"",r=O;for(let d=0;d<s;d++){let a=t[d],l,p,h=-1,$=0;for(;$<a.length&&(r.lastIndex=$,p=r.exec(a),p!==null);)$=r.lastIndex,r===O?p[1]==="!--"?r=le:p[1]!==void 0?r=ce:p[2]!==void 0?($e.test(p[2])&&(o=RegExp("</"+p[2],"g")),r=w):p[3]!==void 0&&(r=w):r===w?p[0]===">"?(r=o??O,h=-1):p[1]===void 0?h=-2:(h=r.lastIndex-p[2].length,l=p[1],r=p[3]===void 0?w:p[3]==='"'?pe:ue):r===pe||r===ue?r=w:r===le||r===ce?r=O:(r=w,o=void 0);let m=r===w&&t[d+1].startsWith("/>")?" ":"";i+=r===O?a+je:h>=0?(n.push(l),a.slice(0,h)+K+a.slice(h)+y+m):a+y+(h===-2?d:m)}return[ve(t,i+(t[s]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),n]},U=class t{constructor({strings:e,_$litType$:s},n){let o;this.parts=[];let i=0,r=0,d=e.length-1,a=this.parts,[l,p]=me(e,s);if(this.el=t.createElement(l,n),T.currentNode=this.el.content,s===2||s===3){let h=this.el.content.firstChild;h.replaceWith(...h.childNodes)}for(;(o=T.nextNode())!==null&&a.length<d;){if(o.nodeType===1){if(o.hasAttributes())for(let h of o.getAttributeNames())if(h.endsWith(K)){let $=p[r++],m=o.getAttribute(h).split(y),v=/([.?@])?(.*)/.exec($);a.push({type:1,index:i,name:v[2],strings:m,ctor:v[1]==="."?F:v[1]==="?"?W:v[1]==="@"?z:E}),o.removeAttribute(h)}else h.startsWith(y)&&(a.push({type:6,index:i}),o.removeAttribute(h));if($e.test(o.tagName)){let h=o.textContent.split(y),$=h.length-1;if($>0){o.textContent=D?D.emptyScript:"";for(let m=0;m<$;m++)o.append(h[m],P()),T.nextNode(),a.push({type:2,index:++i});o.append(h[$],P())}}}else if(o.nodeType===8)if(o.data===X)a.push({type:2,index:i});else{let h=-1;for(;(h=o.data.indexOf(y,h+1))!==-1;)a.push({type:7,index:i}),h+=y.length-1}i++}}static createElement(e,s){let n=k.createElement("template");return n.innerHTML=e,n}};function M(t,e,s=t,n){if(e===g)return e;let o=n!==void 0?s._$Co?.[n]:s._$Cl,i=I(e)?void 0:e._$litDirective$;return o?.constructor!==i&&(o?._$AO?.(!1),i===void 0?o=void 0:(o=new i(t),o._$AT(t,s,n)),n!==void 0?(s._$Co??=[])[n]=o:s._$Cl=o),o!==void 0&&(e=M(t,o._$AS(t,e.values),o,n)),e}var V=class{constructor(e,s){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:s},parts:n}=this._$AD,o=(e?.creationScope??k).importNode(s,!0);T.currentNode=o;let i=T.nextNode(),r=0,d=0,a=n[0];for(;a!==void 0;){if(r===a.index){let l;a.type===2?l=new B(i,i.nextSibling,this,e):a.type===1?l=new a.ctor(i,a.name,a.strings,this,e):a.type===6&&(l=new q(i,this,e)),this._$AV.push(l),a=n[++d]}r!==a?.index&&(i=T.nextNode(),r++)}return T.currentNode=k,o}p(e){let s=0;for(let n of this._$AV)n!==void 0&&(n.strings!==void 0?(n._$AI(e,n,s),s+=n.strings.length-2):n._$AI(e[s])),s++}},B=class t{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,s,n,o){this.type=2,this._$AH=c,this._$AN=void 0,this._$AA=e,this._$AB=s,this._$AM=n,this.options=o,this._$Cv=o?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,s=this._$AM;return s!==void 0&&e?.nodeType===11&&(e=s.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,s=this){e=M(this,e,s),I(e)?e===c||e==null||e===""?(this._$AH!==c&&this._$AR(),this._$AH=c):e!==this._$AH&&e!==g&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):de(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==c&&I(this._$AH)?this._$AA.nextSibling.data=e:this.T(k.createTextNode(e)),this._$AH=e}$(e){let{values:s,_$litType$:n}=e,o=typeof n=="number"?this._$AC(e):(n.el===void 0&&(n.el=U.createElement(ve(n.h,n.h[0]),this.options)),n);if(this._$AH?._$AD===o)this._$AH.p(s);else{let i=new V(o,this),r=i.u(this.options);i.p(s),this.T(r),this._$AH=i}}_$AC(e){let s=he.get(e.strings);return s===void 0&&he.set(e.strings,s=new U(e)),s}k(e){ee(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,n,o=0;for(let i of e)o===s.length?s.push(n=new t(this.O(P()),this.O(P()),this,this.options)):n=s[o],n._$AI(i),o++;o<s.length&&(this._$AR(n&&n._$AB.nextSibling,o),s.length=o)}_$AR(e=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);e!==this._$AB;){let n=re(e).nextSibling;re(e).remove(),e=n}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},E=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,s,n,o,i){this.type=1,this._$AH=c,this._$AN=void 0,this.element=e,this.name=s,this._$AM=o,this.options=i,n.length>2||n[0]!==""||n[1]!==""?(this._$AH=Array(n.length-1).fill(new String),this.strings=n):this._$AH=c}_$AI(e,s=this,n,o){let i=this.strings,r=!1;if(i===void 0)e=M(this,e,s,0),r=!I(e)||e!==this._$AH&&e!==g,r&&(this._$AH=e);else{let d=e,a,l;for(e=i[0],a=0;a<i.length-1;a++)l=M(this,d[n+a],s,a),l===g&&(l=this._$AH[a]),r||=!I(l)||l!==this._$AH[a],l===c?e=c:e!==c&&(e+=(l??"")+i[a+1]),this._$AH[a]=l}r&&!o&&this.j(e)}j(e){e===c?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},F=class extends E{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===c?void 0:e}},W=class extends E{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==c)}},z=class extends E{constructor(e,s,n,o,i){super(e,s,n,o,i),this.type=5}_$AI(e,s=this){if((e=M(this,e,s,0)??c)===g)return;let n=this._$AH,o=e===c&&n!==c||e.capture!==n.capture||e.once!==n.once||e.passive!==n.passive,i=e!==c&&(n===c||o);o&&this.element.removeEventListener(this.name,this,n),i&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},q=class{constructor(e,s,n){this.element=e,this.type=6,this._$AN=void 0,this._$AM=s,this.options=n}get _$AU(){return this._$AM._$AU}_$AI(e){M(this,e)}},fe={M:K,P:y,A:X,C:1,L:me,R:V,D:de,V:M,I:B,H:E,N:W,U:z,B:F,F:q},Oe=Z.litHtmlPolyfillSupport;Oe?.(U,B),(Z.litHtmlVersions??=[]).push("3.3.3");var ge=(t,e,s)=>{let n=s?.renderBefore??e,o=n._$litPart$;if(o===void 0){let i=s?.renderBefore??null;n._$litPart$=o=new B(e.insertBefore(P(),i),i,void 0,s??{})}return o._$AI(t),o};var S={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},_e=t=>(...e)=>({_$litDirective$:t,values:e}),Y=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,s,n){this._$Ct=e,this._$AM=s,this._$Ci=n}_$AS(e,s){return this.update(e,s)}update(e,s){return this.render(...s)}};var{I:$t}=fe;var Ae=t=>t.strings===void 0;var Pe={},be=(t,e=Pe)=>t._$AH=e;var R=_e(class extends Y{constructor(t){if(super(t),t.type!==S.PROPERTY&&t.type!==S.ATTRIBUTE&&t.type!==S.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!Ae(t))throw Error("`live` bindings can only contain a single expression")}render(t){return t}update(t,[e]){if(e===g||e===c)return e;let s=t.element,n=t.name;if(t.type===S.PROPERTY){if(e===s[n])return g}else if(t.type===S.BOOLEAN_ATTRIBUTE){if(!!e===s.hasAttribute(n))return g}else if(t.type===S.ATTRIBUTE&&s.getAttribute(n)===e+"")return g;return be(t),e}});function Ie({view:t,after:e},{model:s,el:n,send:o},i=""){let r=["props","backdrop","help"].map($=>i+$),d=new Map,a=!1;function l(){a=!1;let[$,m,v]=r.map(A=>s.get(A));if(!Object.keys($).length)return;let N={props:$,backdrop:m,help:v,send:o,el:n,local:d,redraw:p};ge(t(N),n),e?.(N)}function p(){a||queueMicrotask(l),a=!0}n.addEventListener("focusin",$=>{x($).dataset.lmSuppressShortcuts="true"});for(let $ of r)s.on(`change:${$}`,p);let h=new ResizeObserver(()=>{d.set("resized",!0),p()});return e&&h.observe(n),l(),()=>h.disconnect()}function ye(t,e){return{render({model:s,el:n}){return Ie({view:t,after:e},{model:s,el:n,send:(i,r={})=>s.send({intent:i,...r})})}}}function x(t){return t.target}function se(t){return`${(100*t).toFixed(2)}%`}var Ue={first:"M4 3v10M12 3 6 8l6 5z",back:"M10 3 5 8l5 5",play:"M5 3l8 5-8 5z",pause:"M5.5 3v10M10.5 3v10",forward:"M6 3l5 5-5 5",last:"M12 3v10M4 3l6 5-6 5z",stop:"M4 4h8v8H4z",undo:"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",redo:"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",close:"M4 4l8 8M12 4l-8 8",ban:"M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",rename:"M3 13l.7-3L11 2.7 13.3 5 6 12.3z"};function xe(t,e,s,{off:n=!1,pressed:o,hint:i=e}={}){return u`<button class="sv-icon" type="button" title=${i} aria-label=${e}
    aria-disabled=${n} aria-pressed=${o??c} @click=${()=>n||s()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${Ue[t]} /></svg></button>`}function _(t,e,{off:s=!1,primary:n=!1,hint:o}={}){return u`<button class="sv-button ${n?"sv-primary":""}" type="button"
    title=${o??c} aria-disabled=${s} @click=${()=>s||e()}>${t}</button>`}function f(t,e,s,n,{hint:o,name:i}={}){return u`<label class="sv-field" title=${o??c}>${t}
    <select aria-label=${i??t} @change=${r=>n(x(r).value)}>
      ${e.map(r=>u`<option value=${r.value} .selected=${R(r.value===s)}>${r.label}</option>`)}
    </select></label>`}function j({name:t,value:e,hint:s,list:n},o){let i=r=>o(x(r).value);return u`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${t} placeholder=${s??c} list=${n??c} .value=${e}
    @change=${i} @keydown=${r=>r.key==="Enter"&&i(r)}>`}function H(t,e,s){return u`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${t}</span>
    <div class="sv-controls">${s}</div>
    ${Le(t,e)}
  </div>`}function Le(t,e){let s=n=>n.currentTarget.removeAttribute("open");return u`<details class="sv-help" @focusout=${s}
    @keydown=${n=>n.key==="Escape"&&s(n)}>
    <summary aria-label="Explain: ${t}" title="What is this?">?</summary><p>${e}</p>
  </details>`}async function De(t,{el:e,local:s,redraw:n}){try{await navigator.clipboard.writeText(t),s.set("copied",[t,"Copied."])}catch{getSelection()?.selectAllChildren(e.querySelector(".sv-code")),s.set("copied",[t,"The code is selected: press Ctrl+C or \u2318C."])}n()}function we(t,e,s,n){let[o,i]=n.local.get("copied")??[];return u`<div class="sv-row sv-file">
      ${_(e,()=>De(t,n))}
      <span role="status">${o===t?i:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${t}</pre>`}function C({text:t,answers:e},s,{caution:n=!1,role:o="status"}={}){return u`<div class="sv-notice sv-suggestion ${n?"sv-setup-caution":""}" role=${o}>
    <span>${t}</span>
    ${e.map(i=>_(i.text,()=>s(i.intent,i.details)))}
  </div>`}var Ve="Each subject needs a time and an event status. The time is how long they were followed. The status says whether that ended in the event, such as death or relapse. Any value that is not ticked means censored: free of the event when last seen.",Fe=[{text:"It is right",intent:"confirm_event",details:{}}],We=[{value:"time",label:"a length of time"},{value:"dates",label:"two dates"}],ze="The date up to which the data is complete. Those with no end date are censored then.",qe=[{value:"null",label:"as the dates show"},{value:"true",label:"day first"},{value:"false",label:"month first"}];function b(t,e){let s=t.map(n=>({value:n,label:n}));return e?[{value:"",label:e},...s]:s}function Ye({endpoints:t,endpoint:e},s){if(t.length<2)return c;let n=t.map((o,i)=>({value:String(i),label:o}));return e===null&&n.unshift({value:"",label:"your own"}),f("Endpoint",n,String(e??""),o=>s("use_endpoint",{place:Number(o)}))}function Ge({columns:t,timeColumns:e,dateColumns:s,dayfirst:n,gaps:o,cutoff:i,unit:r,units:d},a){let l="start"in t,p=l?s:e,h=(A,L,G)=>{let ie=t[L][G]??"",Be=G?b(p.filter(J=>J!==t[L][0]),l&&i?"censor at the cutoff":"leave the row out"):b(p,ie?void 0:"choose\u2026"),Re=t[L].slice(0,G);return f(A,Be,ie,J=>a("set_columns",{role:L,names:[...Re,J]}))},$=A=>a("use_dates",{on:A==="dates"}),m=A=>a("set_dayfirst",{dayfirst:JSON.parse(A)}),v=A=>a("set_design",{time_unit:A}),N=A=>a("set_design",{cutoff:A.trim()});return u`
    ${s.length>1?f("Follow-up",We,l?"dates":"time",$):c}
    <div class="sv-pair">${l?[h("From","start",0),h("To","end",0)]:[h("Time","time",0),f("in",b(d,r?void 0:"unknown unit"),r,v,{name:"Unit of time"})]}</div>
    ${o?h("Where empty",l?"end":"time",1):c}
    ${l?u`<div class="sv-pair">
          <label class="sv-field" title=${ze}>Cutoff ${j({name:"Cutoff",value:i,hint:"yyyy-mm-dd"},N)}</label>
          ${f("Order",qe,String(n),m,{name:"Date order"})}</div>`:c}`}function Je({values:t},e){return t.length?u`<div class="sv-field sv-endings" role="group" aria-label="Values that mean the event">
      Event is
      <div>${t.map(({label:s,count:n,ticked:o,competes:i})=>u`<label>
          <input type="checkbox" aria-label=${s} .checked=${R(o)}
            @change=${r=>e("tick_event",{label:s,on:x(r).checked})}>
          <span>${s}</span><span class="sv-muted">(${n} ${o?"with the event":i?"competing":"censored"})</span>
        </label>`)}</div>
    </div>`:c}function Te(t,e,s){let n=t.cutoff?"none: an end date is the event":"choose\u2026",o=b(t.eventColumns,t.event&&!t.cutoff?void 0:n);return u`${H("Outcome",Ve)}
    <div class="sv-questions">
      ${Ye(t,s)}${Ge(t,s)}
      ${f("Event column",o,t.event,i=>s("set_event",{name:i}))}
      ${Je(t,s)}
      ${t.doubt?C({text:t.doubt,answers:Fe},s,{caution:!0}):c}
      ${e.map(i=>u`<p class="sv-muted">${i}</p>`)}
    </div>`}var ne={adjust_for:"Look for what these columns do not explain already, such as age.",entry:"When a subject came under observation, if that was after time 0 (left truncation).",competing:"Values of the event column that rule the event out, such as another cause of death.",treatment:"Each subject's arm. The search then asks who responds unusually to the treatment.",weights:"Sampling or propensity weights, for the search, the curves and the effects.",cluster:"What subjects share who are not independent, such as a family or a matched set.",counts:"How many subjects each row stands for.",subject:"Rows with the same id become one subject.",measured_at:"With a row per visit: when it was measured. Nothing after the landmark is used.",landmark:"Start the clock at this time, among those still followed. It avoids immortal time."},Qe="optional: adjustment, treatment, competing events, weights, clusters, visits";function Ze({adjusted:t,competing:e,menus:s,landmark:n,where:o}){let i=(d,a)=>s[d].chosen&&`${a} ${s[d].chosen}`;return[t.length&&`adjusted for ${t.join(", ")}`,s.entry.chosen&&"delayed entry",e.length&&"competing events",i("treatment","treatment by"),i("weights","weighted by"),i("cluster","clustered by"),i("counts","counted by"),i("subject","one row per"),i("measured_at","measured at"),n&&`landmark at ${n}`,...o].filter(Boolean).join("; ")}var ke=(t,e)=>u`<span class="sv-chosen"><span>${t}</span>${xe("close",`Remove ${t}`,e)}</span>`;function Ke(t,e){let{titles:s,menus:n}=t,o=(a,l)=>{let{names:p,chosen:h}=n[a],$=m=>e({[a]:m});return f(s[a],b(p,l),h,$,{hint:ne[a]})},i=(a,l,p)=>{let h=b(p.filter(v=>!l.includes(v)),l.length?"add\u2026":"none"),$=v=>e({[a]:[...l,v]}),m=v=>l.filter(N=>N!==v);return u`<div class="sv-several">
      ${f(s[a],h,"",$,{hint:ne[a]})}
      ${l.map(v=>ke(v,()=>e({[a]:m(v)})))}
    </div>`},r=a=>{let l=t[a].join(" or "),p=[...new Set([...t.arms,l])].filter(Boolean),h=b(p,l?void 0:"choose\u2026");return f(s[a],h,l,$=>e({[a]:$}))},d={name:s.landmark,value:t.landmark,hint:"time 0"};return u`<div class="sv-design-fields">
    <div>${i("adjust_for",t.adjusted,t.adjustable)}
      ${i("competing",t.competing,t.endings)}${o("entry","all at time 0")}
      ${o("cluster","none")}</div>
    <div>${o("treatment","none")}
      ${n.treatment.chosen?[r("control"),r("treated")]:c}
      ${o("weights","none")}</div>
    <div>${o("counts","one")}${o("subject","one row each")}
      ${n.subject.chosen||n.measured_at.chosen?o("measured_at","all at time 0"):c}
      <label class="sv-field" title=${ne.landmark}>${s.landmark}
        ${j(d,a=>e({landmark:a.trim()}))}</label>
      ${t.where.length?u`<div class="sv-several">${ke(t.where.join(", "),()=>e({where:null}))}</div>`:c}</div>
  </div>`}function Me(t,{send:e,local:s,redraw:n}){let o=(a,l)=>{s.set("design",!0),e(a,l)},i=Ze(t),r=!!(s.get("design")??i);return u`<button type="button" class="sv-fold" aria-expanded=${r} @click=${()=>{s.set("design",!r),n()}}>
      <span class="sv-title">Study design</span>
      <span class="sv-muted">${i||Qe}</span>
    </button>
    <div class="sv-design">
      ${t.suggestions.map(a=>C(a,o))}
      ${r?Ke(t,a=>o("set_design",a)):c}
    </div>`}var Xe="Rules are made from the ticked columns. Use only what was known when follow-up began: a column recorded later, such as the cause of death, gives the outcome away.";function et({name:t,label:e,kind:s,ticked:n,usable:o,reason:i},r){let d=a=>r("tick_features",{names:[t],on:x(a).checked});return u`<label class=${i?"sv-wide":c} title=${e?`${t}: ${e}`:t}>
    <input type="checkbox" aria-label=${t} aria-description=${i||s}
      .checked=${R(n)} ?disabled=${!o} @change=${d}>
    <span class="sv-name">${t}</span><span class="sv-muted">${i||s}</span>
  </label>`}function Ee({listed:t,unlisted:e,ticked:s,total:n},o,i){let r=p=>()=>i("tick_features",{on:p}),a=u`${j({name:"Filter features",value:o,hint:"filter"},p=>i("filter_features",{text:p}))}
    ${_("All",r(!0))}${_("None",r(!1))}${_("As proposed",r(null))}`,l=e?`${e.toLocaleString("en")} more: filter by name to see them.`:"";return u`${H(`Features: ${s.toLocaleString("en")} of ${n.toLocaleString("en")}`,Xe,a)}
    <div class="sv-features" role="group" aria-label="Features">
      ${t.map(p=>et(p,i))}
      <span class="sv-wide sv-muted">${t.length?l:"No name matches the filter."}</span>
    </div>`}var tt=t=>t.querySelector(".sv-path input").value;function Se({examples:t,path:e},s,n,{send:o,el:i}){let r=()=>o("open_file",{path:tt(i).replace(/^[\s"]+|[\s"]+$/g,"")});return u`<div class="sv-row sv-path">
      <label class="sv-field"><span class="sv-subtitle">Open a file</span>
        <input class="sv-text" spellcheck="false" autocomplete="off" .value=${e}
          placeholder="path: CSV, Excel, Parquet, Stata, SAS, SPSS, R or ARFF"
          @keydown=${d=>d.key==="Enter"&&r()}></label>
      ${_("Open",r)}
      <span class="sv-muted" role="status">${n||"or pick an example:"}</span>
    </div>
    <div class="sv-examples ${s===void 0?"":"sv-brief"}" role="group" aria-label="Examples">
      ${t.map(({name:d,about:a})=>u`<button type="button" title=${a} aria-pressed=${d===s}
            @click=${()=>o("open_example",{name:d})}><b>${d}</b><span>${a}</span></button>`)}
    </div>`}var He="The share of subjects still free of the event as time passes, with its 95% band. Where events compete, it is the share who have had each. If it moves much faster or slower than you expect, the wrong value may be ticked as the event.",oe=(t,e)=>t.flatMap((s,n)=>[`${s},${1-e[Math.max(n-1,0)]}`,`${s},${1-e[n]}`]),Ce=(t,e,s)=>u`<span class="sv-tick sv-tick-${t}" style="--sv-at: ${se(e)}">${s}</span>`;function st({name:t,times:e,estimate:s,lower:n,upper:o},i){let r=[...oe(e,o),...oe(e,n).reverse()];return u`<svg class="sv-preview sv-curve-${i}" viewBox="0 0 1 1" preserveAspectRatio="none"
    role="img" aria-label="Curve of ${t||"all subjects"}">
    <polygon points=${r.join(" ")} /><polyline points=${oe(e,s).join(" ")} />
  </svg>`}function Ne(t){if(!t)return u`${H("Everyone's survival",He)}<p class="sv-muted">It appears once the outcome can be read.</p>`;let{title:e,estimate:s,summary:n,axis:o,ticks:i,top:r,curves:d}=t,a=d.map(({name:l},p)=>l?u`<span class="sv-curve-key sv-curve-${p}" title=${l}>${l}</span>`:"");return u`${H(e,He,a)}
    <div class="sv-scatter">
      <span class="sv-axis-title sv-axis-y">${s}</span>
      <div class="sv-plot"><div class="sv-track">
        ${d.map(st)}
        ${i.map(([l,p])=>Ce("x",l,p))}
        ${[0,.5,1].map(l=>Ce("y",l,`${Math.round(100*r*l)}%`))}
      </div></div>
      <span class="sv-axis-title sv-axis-x">${o}</span>
    </div>
    <div class="sv-preview-words">
      <p role="status">${n}</p>
    </div>`}var nt="Seal some subjects, chosen at random, until you press Reveal. They then give each subgroup a test that the search cannot have flattered.",ot=[{text:"Start anyway",intent:"start",details:{warned:!0}}];function it(t,e){let n=[...new Set([0,.2,.3,.5,t??0])].sort().map(i=>({value:String(i),label:i?`${Math.round(100*i)}% for a final test`:"nobody"})),o=i=>e("set_holdout",{share:Number(i)});return f("Hold out",n,String(t??0),o,{hint:nt})}function rt({title:t,shape:e,sheet:s,sheets:n,problem:o,holdout:i},{props:{editing:r,busy:d},send:a}){let l=p=>a("open_sheet",{sheet:p});return u`<div class="sv-row">
    ${_(r?"Start":"Change set-up",()=>a(r?"start":"edit"),{primary:r,off:!!o,hint:o||void 0})}
    <span class="sv-subtitle sv-source">${t}</span><span class="sv-muted">${e}</span>
    ${r&&s!==null?f("Table",b(n),s,l):c}
    <span class="sv-summary" role="status">${d}</span>
    ${r?it(i,a):c}
  </div>`}function at(t,e){let{props:s,send:n}=e;return u`${t.problem?C({text:t.problem,answers:t.remedies},n,{caution:!0,role:"alert"}):c}
    ${s.warning?C({text:s.warning,answers:ot},n,{caution:!0,role:"alert"}):c}
    <div class="sv-grid">
      <div>${Te(t.outcome,t.preview?.alerts??[],n)}</div>
      <div>${Ne(t.preview)}</div>
    </div>
    <div class="sv-setup-part">${Me(t.design,e)}</div>
    ${t.features.total?u`<div class="sv-setup-part sv-yields">${Ee(t.features,s.filter,n)}</div>`:c}
    ${t.call?u`<div class="sv-call">${we(t.call,"Copy as call","The equivalent call",e)}</div>`:c}`}function lt(t){let{editing:e,form:s,error:n,busy:o,picker:i}=t.props;return u`<div class="sv-setup" role="group" aria-label="Set-up" aria-busy=${!!o}>
    ${e&&i?Se(i,s?.title,s?"":o,t):c}
    ${n?u`<div class="sv-notice sv-error" role="alert">${n}</div>`:c}
    ${s?rt(s,t):c}
    ${e&&s?o?g:at(s,t):c}
  </div>`}var hs=ye(lt);export{hs as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
